//! Keeps other sites out. Any page in the browser can send to a loopback port, and one whose name
//! was pointed at the loopback address could read the answers too.

use hyper::header::{HOST, HeaderMap, ORIGIN};
use hyper::{Method, StatusCode};

use crate::fault::Fault;

/// Lets in only requests that are addressed to this server and, unless they merely fetch the page,
/// say that they come from it.
pub(super) fn admit(port: u16, method: &Method, headers: &HeaderMap) -> Result<(), Fault> {
    let all = |name| Vec::from_iter(headers.get_all(name).iter().map(|v| v.to_str().unwrap_or("")));
    let is_ours = |host: &str| {
        let (name, given) = host.split_once(':').unwrap_or((host, "80"));
        given == port.to_string() && (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
    };
    let refusal = match (&all(HOST)[..], &all(ORIGIN)[..]) {
        (&[host], []) if is_ours(host) && method == Method::GET => return Ok(()),
        (&[host], [origin]) if is_ours(host) && origin.strip_prefix("http://") == Some(host) => {
            return Ok(());
        }
        (&[host], _) if is_ours(host) => "the playground answers only its own page".into(),
        _ => format!("the playground answers only at http://127.0.0.1:{port}/"),
    };
    Err(Fault::with_status(StatusCode::FORBIDDEN, refusal))
}
