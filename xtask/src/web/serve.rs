//! A server for trying the page, on loopback only.

use crate::Outcome;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;

const LONGEST_REQUEST: u64 = 1 << 16;

const TYPES: [(&str, &str); 5] = [
    ("html", "text/html; charset=utf-8"),
    ("css", "text/css; charset=utf-8"),
    ("js", "text/javascript; charset=utf-8"),
    ("svg", "image/svg+xml"),
    ("wasm", "application/wasm"),
];

pub fn serve(folder: &Path, port: u16) -> Outcome {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        format!("cannot listen on port {port}: {error}; choose another with --port")
    })?;
    println!("Serving http://{}/ until Ctrl-C", listener.local_addr()?);
    std::thread::scope(|threads| {
        for stream in listener.incoming().flatten() {
            // A browser that hangs up needs no report.
            threads.spawn(move || respond(folder, &stream).is_ok());
        }
    });
    Ok(())
}

fn respond(folder: &Path, mut stream: &TcpStream) -> io::Result<()> {
    let head: Vec<String> = BufReader::new(stream.take(LONGEST_REQUEST))
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let address = head.first().and_then(|line| line.split(' ').nth(1));
    let (status, kind, body) = match address.and_then(|address| file(folder, address)) {
        Some((kind, body)) => ("200 OK", kind, body),
        None => ("404 Not Found", "text/plain", b"Not found\n".to_vec()),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(&body)
}

/// The type and the content of a file that lies in the folder itself.
fn file(folder: &Path, address: &str) -> Option<(&'static str, Vec<u8>)> {
    let name = match address.split('?').next()?.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    if name.contains(['/', '\\', ':']) {
        return None;
    }
    let (_, extension) = name.rsplit_once('.')?;
    let (_, kind) = TYPES.iter().find(|(known, _)| *known == extension)?;
    Some((kind, std::fs::read(folder.join(name)).ok()?))
}

#[test]
fn only_the_files_of_the_folder_are_served() {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("web");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("index.html"), "inside").unwrap();
    std::fs::write(outer.path().join("other.html"), "outside").unwrap();
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let get = |address: &str| {
        let mut client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        write!(client, "GET {address} HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
        respond(&folder, &listener.accept().unwrap().0).unwrap();
        io::read_to_string(client).unwrap()
    };
    let page = get("/?from=paper");
    assert!(page.contains("text/html") && page.ends_with("\r\n\r\ninside"));
    for address in ["/../other.html", "/missing.js", "index.html"] {
        assert!(get(address).starts_with("HTTP/1.1 404"), "{address}");
    }
}
