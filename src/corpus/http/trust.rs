//! The TLS configuration: which root certificates to trust, and advice for certificate errors.

use std::env;
use std::path::Path;
use std::sync::Arc;

use rustls::CertificateError;
use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::terminal::message;

pub fn config() -> TlsConfig {
    // `ring` builds in seconds. It lacks post-quantum key exchange, which public files do not need.
    #[allow(deprecated)]
    let provider = rustls::crypto::ring::default_provider();
    TlsConfig::builder()
        .root_certs(roots())
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .build()
}

/// The root certificates in `SSL_CERT_FILE` and `SSL_CERT_DIR` if either is set, or else the system's.
/// Falls back to the built-in roots if that finds none.
fn roots() -> RootCerts {
    let found = load_native_certs();
    match (fault_of_cert_file(), found.errors.first()) {
        (Some(fault), _) => message::note(fault),
        (None, Some(error)) if found.certs.is_empty() => {
            message::note(format_args!("{error}; using the built-in certificates"))
        }
        _ => {}
    }
    if found.certs.is_empty() {
        return RootCerts::WebPki;
    }
    found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into()
}

/// Explains why `SSL_CERT_FILE` gives no certificate, if it is set and gives none.
fn fault_of_cert_file() -> Option<String> {
    let path = env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty())?;
    let path = Path::new(&path);
    let fault = match path.metadata() {
        Err(error) => format!("cannot be read: {}", message::describe(&error.into())),
        // `load_native_certs` has drained a pipe already, so a second read would prove nothing.
        Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => return None,
        Ok(_) => match load_certs_from_paths(Some(path), None) {
            found if !found.certs.is_empty() => return None,
            found => match found.errors.first() {
                Some(error) => format!("cannot be read: {error}"),
                None => "holds no certificate in PEM form; `openssl x509 -inform der` converts one in DER".into(),
            },
        },
    };
    Some(format!("SSL_CERT_FILE names {}, which {fault}", path.display()))
}

/// Advice to append to the message for a certificate `error`, or an empty string.
pub fn advice(error: &CertificateError) -> &'static str {
    match error {
        CertificateError::UnknownIssuer | CertificateError::BadSignature => {
            "; to trust another CA, name its file in SSL_CERT_FILE"
        }
        // Match on the debug text, because rustls does not export the type of this error.
        CertificateError::Other(other) if format!("{other:?}").contains("CaUsedAsEndEntity") => {
            "; the server shows a CA's certificate (CA:TRUE, as a self-signed one often is) as its own, which is never accepted; it needs one with CA:FALSE"
        }
        _ => "",
    }
}
