//! Keeps count of open connections, and ends those that stall.
//!
//! actix times the first request's head and an idle keep-alive, but not a later head, a body, or a
//! client that stops reading. So each connection gets a watchdog.

use std::{
    any::Any,
    cell::Cell,
    net::Shutdown,
    rc::{Rc, Weak},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use actix_web::{HttpRequest, dev::Extensions, rt};
use socket2::{SockRef, Socket};

pub struct Connections {
    open: AtomicUsize,
    most: usize,
    timeout: Duration,
}

struct Connection {
    all: Arc<Connections>,
    is_admitted: bool,
    last_request: Cell<Instant>,
    socket: Option<Socket>,
    watchdog: Cell<Option<rt::task::JoinHandle<()>>>,
}

impl Connections {
    pub fn new(most: usize, timeout: Duration) -> Arc<Self> {
        Arc::new(Self { open: AtomicUsize::new(0), most, timeout })
    }

    pub fn accept(self: &Arc<Self>, stream: &dyn Any, data: &mut Extensions) {
        let connection = Rc::new(Connection {
            all: self.clone(),
            is_admitted: self.open.fetch_add(1, Relaxed) < self.most,
            last_request: Cell::new(Instant::now()),
            socket: stream
                .downcast_ref::<rt::net::TcpStream>()
                .and_then(|stream| SockRef::from(stream).try_clone().ok()),
            watchdog: Cell::new(None),
        });
        connection.watchdog.set(Some(rt::spawn(watch(Rc::downgrade(&connection), self.timeout))));
        data.insert(connection);
    }
}

/// Raises the limit on open files as far as need be and allowed. Returns how many connections can
/// be served, and how many accepted: those past the first number are told when to come back.
pub fn make_room(wanted: usize, workers: usize) -> (usize, usize) {
    const TURNED_AWAY: usize = 128;
    // The socket, and the watchdog's copy of it.
    const FILES_PER_CONNECTION: usize = 2;
    // Each worker has the database, its log, temporary files and an event loop, and the limit on
    // connections is rounded up for each. There are about as many threads for pages.
    let other_files = 36 + 18 * workers;
    let needed = other_files + FILES_PER_CONNECTION * (wanted + TURNED_AWAY);
    let allowed =
        rlimit::increase_nofile_limit(needed as u64).map_or(needed, |files| files as usize);
    let accepted = (allowed.min(needed).saturating_sub(other_files) / FILES_PER_CONNECTION).max(2);
    (wanted.min(accepted - TURNED_AWAY.min(accepted / 2)), accepted)
}

/// Notes a request, and tells whether its connection came within the limit.
pub fn admits(request: &HttpRequest, now: Instant) -> bool {
    request.conn_data::<Rc<Connection>>().is_none_or(|connection| {
        connection.last_request.set(now);
        connection.is_admitted
    })
}

async fn watch(connection: Weak<Connection>, timeout: Duration) {
    let time_left = || timeout.checked_sub(connection.upgrade()?.last_request.get().elapsed());
    while let Some(left) = time_left() {
        rt::time::sleep(left).await;
    }
    if let Some(socket) =
        connection.upgrade().as_ref().and_then(|connection| connection.socket.as_ref())
    {
        _ = socket.shutdown(Shutdown::Both);
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.all.open.fetch_sub(1, Relaxed);
        self.watchdog.take().into_iter().for_each(|watchdog| watchdog.abort());
    }
}
