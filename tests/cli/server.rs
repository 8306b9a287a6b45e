//! An HTTP or HTTPS server on loopback that fails as it is told to.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub enum Reply {
    Body(Vec<u8>),
    Status(u16),
    Redirect(&'static str),
    /// Announces the whole body, sends half, and hangs up.
    Cut(Vec<u8>),
    /// Announces the whole body, sends half, and waits for the client to hang up.
    Stall(Vec<u8>),
    /// Sends nothing, and waits for the client to hang up.
    Silence,
    /// The status and further header lines, and then the body. Nothing is added.
    Raw(String, Vec<u8>),
}

trait Stream: Read + Write {}

impl<T: Read + Write> Stream for T {}

pub struct Server {
    pub url: String,
    /// The lines of each request.
    requests: Arc<Mutex<Vec<Vec<String>>>>,
}

/// A certificate authority, and what a server on loopback needs to be trusted by it.
pub struct Authority {
    pub pem: String,
    config: Arc<rustls::ServerConfig>,
}

impl Authority {
    pub fn new() -> Self {
        let mut own = rcgen::CertificateParams::default();
        own.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
        own.distinguished_name.push(rcgen::DnType::CommonName, "test authority");
        let issuer =
            rcgen::CertifiedIssuer::self_signed(own, rcgen::KeyPair::generate().unwrap()).unwrap();
        let key = rcgen::KeyPair::generate().unwrap();
        let certificate = rcgen::CertificateParams::new(["127.0.0.1".into()])
            .unwrap()
            .signed_by(&key, &issuer)
            .unwrap();
        Self::showing(&certificate, &key, issuer.pem())
    }

    /// The server's certificate is its own authority, as `openssl req -x509` makes it.
    pub fn self_signed() -> Self {
        let mut own = rcgen::CertificateParams::new(["127.0.0.1".into()]).unwrap();
        own.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
        let key = rcgen::KeyPair::generate().unwrap();
        let certificate = own.self_signed(&key).unwrap();
        Self::showing(&certificate, &key, certificate.pem())
    }

    fn showing(certificate: &rcgen::Certificate, key: &rcgen::KeyPair, pem: String) -> Self {
        let key = rustls::pki_types::PrivateKeyDer::Pkcs8(key.serialize_der().into());
        #[allow(deprecated, reason = "the program has the same provider")]
        let config = rustls::ServerConfig::builder()
            .with_no_client_auth()
            .with_single_cert(vec![certificate.der().clone()], key);
        Self { pem, config: Arc::new(config.unwrap()) }
    }
}

impl Server {
    /// Each path gets its replies in turn, and then the last one again. Other paths get 404.
    pub fn start(routes: impl IntoIterator<Item = (&'static str, Vec<Reply>)>) -> Self {
        Self::start_with(None, routes)
    }

    /// With an authority it speaks TLS: at once, or as a proxy inside the tunnel.
    pub fn start_with(
        authority: Option<&Authority>,
        routes: impl IntoIterator<Item = (&'static str, Vec<Reply>)>,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let tls = authority.map(|authority| authority.config.clone());
        let server = Self {
            url: format!(
                "http{}://{}",
                if tls.is_some() { "s" } else { "" },
                listener.local_addr().unwrap()
            ),
            requests: Arc::default(),
        };
        let (routes, requests) = (Arc::new(HashMap::from_iter(routes)), server.requests.clone());
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (routes, requests, tls) = (routes.clone(), requests.clone(), tls.clone());
                thread::spawn(move || {
                    let mut first = [0];
                    while stream.peek(&mut first)? == 1 {
                        match (first[0], &tls) {
                            (5, _) => accept_socks(&mut stream, &requests)?,
                            (b'C', _) => serve(&mut stream, &routes, &requests)?,
                            (_, None) => return serve(&mut stream, &routes, &requests),
                            (_, Some(tls)) => {
                                requests.lock().unwrap().push(vec!["- TLS".into()]);
                                let connection =
                                    rustls::ServerConnection::new(tls.clone()).unwrap();
                                return serve(
                                    &mut rustls::StreamOwned::new(connection, stream),
                                    &routes,
                                    &requests,
                                );
                            }
                        }
                    }
                    Ok(())
                });
            }
        });
        server
    }

    /// The targets asked for so far, with `TLS` and `SOCKS` for those handshakes.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().iter().map(|head| target_of(head).into()).collect()
    }

    /// The value of a header in each request; empty where there is none.
    pub fn headers(&self, name: &str) -> Vec<String> {
        let value = |head: &Vec<String>| {
            head.iter()
                .find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(": ")?.to_owned()))
        };
        self.requests.lock().unwrap().iter().map(|head| value(head).unwrap_or_default()).collect()
    }
}

fn target_of(head: &[String]) -> &str {
    head[0].split(' ').nth(1).unwrap()
}

/// SOCKS 5 to an IPv4 address. It too tunnels to itself.
fn accept_socks(stream: &mut dyn Stream, requests: &Mutex<Vec<Vec<String>>>) -> io::Result<()> {
    requests.lock().unwrap().push(vec!["- SOCKS".into()]);
    let mut greeting = [0; 2];
    stream.read_exact(&mut greeting)?;
    stream.read_exact(&mut vec![0; greeting[1].into()])?;
    stream.write_all(&[5, 0])?;
    stream.read_exact(&mut [0; 10])?;
    stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])
}

fn serve(
    stream: &mut dyn Stream,
    routes: &HashMap<&str, Vec<Reply>>,
    requests: &Mutex<Vec<Vec<String>>>,
) -> io::Result<()> {
    let head: Vec<_> = BufReader::new(&mut *stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    if head.is_empty() {
        return Ok(());
    }
    let target = target_of(&head);
    let turn = {
        let mut requests = requests.lock().unwrap();
        requests.push(head.clone());
        requests.iter().filter(|request| target_of(request) == target).count() - 1
    };
    if head[0].starts_with("CONNECT") {
        // As a proxy, it tunnels to itself.
        return stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
    }
    // As a proxy for plain HTTP, it gets a whole URL.
    let path =
        target.strip_prefix("http://").map_or(target, |rest| &rest[rest.find('/').unwrap()..]);
    let reply = routes
        .get(path)
        .map_or(&Reply::Status(404), |replies| &replies[turn.min(replies.len() - 1)]);
    let (status, headers, body) = match reply {
        Reply::Raw(head, body) => {
            return stream.write_all(
                &[format!("HTTP/1.1 {head}\r\nConnection: close\r\n\r\n").as_bytes(), body]
                    .concat(),
            );
        }
        Reply::Silence => return stream.read_to_end(&mut Vec::new()).map(drop),
        Reply::Status(status) => (*status, String::new(), &[][..]),
        Reply::Redirect(location) => (302, format!("Location: {location}\r\n"), &[][..]),
        Reply::Body(body) | Reply::Cut(body) | Reply::Stall(body) => {
            (200, String::new(), &body[..])
        }
    };
    write!(
        stream,
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {}\r\n{headers}\r\n",
        body.len()
    )?;
    stream.write_all(if matches!(reply, Reply::Body(_)) {
        body
    } else {
        &body[..body.len() / 2]
    })?;
    if matches!(reply, Reply::Stall(_)) {
        stream.read_to_end(&mut Vec::new())?;
    }
    Ok(())
}
