//! An HTTP server on loopback that fails as it is told to.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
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
}

pub struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// Each path gets its replies in turn, and then the last one again. Other paths get 404.
    pub fn start(routes: impl IntoIterator<Item = (&'static str, Vec<Reply>)>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let (routes, requests) = (Arc::new(HashMap::from_iter(routes)), server.requests.clone());
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (routes, requests) = (routes.clone(), requests.clone());
                thread::spawn(move || serve(&stream, &routes, &requests));
            }
        });
        server
    }

    /// The targets asked for so far.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn serve(
    mut stream: &TcpStream,
    routes: &HashMap<&str, Vec<Reply>>,
    requests: &Mutex<Vec<String>>,
) -> io::Result<()> {
    let head: Vec<_> = BufReader::new(stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let target = head[0].split(' ').nth(1).unwrap();
    let turn = {
        let mut requests = requests.lock().unwrap();
        requests.push(target.into());
        requests.iter().filter(|request| *request == target).count() - 1
    };
    if head[0].starts_with("CONNECT") {
        // As a proxy, it tunnels to itself.
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
        return serve(stream, routes, requests);
    }
    let reply = routes
        .get(target)
        .map_or(&Reply::Status(404), |replies| &replies[turn.min(replies.len() - 1)]);
    let (status, headers, body) = match reply {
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
