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
