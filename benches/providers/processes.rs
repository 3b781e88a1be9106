//! The programs under test.

use std::{
    fs,
    net::{Ipv4Addr, TcpListener, TcpStream},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};

use crate::client::between;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Cost {
    pub seconds: f64,
    /// The most memory that was resident, of which the heap is a part.
    pub megabytes: f64,
}

fn peak_megabytes(process: &Child) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", process.id())).ok()?;
    between(&status, "VmHWM:", "kB")?
        .trim()
        .parse()
        .ok()
        .map(|kibibytes: f64| kibibytes * 1024.0 / 1e6)
}

pub fn run(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let mut process = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot run {command:?}"))?;
    let mut megabytes = 0.0;
    loop {
        megabytes = peak_megabytes(&process).unwrap_or(megabytes);
        match process.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Cost { seconds: start.elapsed().as_secs_f64(), megabytes });
            }
            Some(status) => bail!("{command:?}: {status}"),
            None => sleep(Duration::from_millis(5)),
        }
    }
}

/// A build of tcm-oai.
#[derive(Clone, Copy)]
pub struct Program<'a>(pub &'a dyn AsRef<Path>);

impl Program<'_> {
    pub const OURS: Program<'static> = Program(&env!("CARGO_BIN_EXE_tcm-oai"));

    pub fn command(self, folder: &Path, arguments: &str) -> Command {
        let mut command = Command::new(self.0.as_ref());
        command.current_dir(folder).args(arguments.split(' '));
        command
    }
}

pub struct Server {
    process: Child,
    pub port: u16,
}

impl Server {
    fn start(command: impl FnOnce(u16) -> Result<Command>) -> Result<Self> {
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
        let mut command = command(port)?;
        let process = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .with_context(|| format!("cannot run {command:?}"))?;
        let (server, start) = (Self { process, port }, Instant::now());
        while TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_err() {
            ensure!(start.elapsed() < Duration::from_secs(20), "{command:?} did not start");
            sleep(Duration::from_millis(20));
        }
        // It listens before it is ready.
        sleep(Duration::from_millis(100));
        Ok(server)
    }

    /// With its default settings, so with its access log and metrics on.
    pub fn of(program: Program<'_>, folder: &Path) -> Result<Self> {
        Self::start(|port| {
            let mut command = program.command(folder, &format!("serve --listen 127.0.0.1:{port}"));
            command.env("TCM_OAI_WORKERS", "2");
            Ok(command)
        })
    }

    /// Serves the files in `folder/files`. With sendfile, the kernel sends them with no copy.
    pub fn nginx(folder: &Path, directives: &str) -> Result<Self> {
        Self::start(|port| {
            let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
                .map(|kind| format!("{kind}_temp_path temp;"))
                .concat();
            let settings = format!(
                "daemon off; user root; worker_processes 2; pid {port}.pid; error_log error.log; events {{}}
                 http {{ {temporary} access_log off; {directives}; output_buffers 1 1m; tcp_nopush on; keepalive_requests 1000000;
                 default_type text/xml; server {{ listen 127.0.0.1:{port} reuseport; root files; }} }}"
            );
            fs::write(folder.join("nginx.conf"), settings)?;
            let mut command = Command::new("/usr/sbin/nginx");
            command.arg("-p").arg(folder).args(["-c", "nginx.conf"]);
            Ok(command)
        })
    }

    pub fn reference(folder: &Path, pages: &[PathBuf]) -> Result<Self> {
        let (benches, environment) = (
            Path::new(PROJECT).join("benches"),
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench-venv"),
        );
        let tool = |name: &str| Command::new(environment.join("bin").join(name));
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        run(tool("pip").args(["install", "--requirement"]).arg(benches.join("requirements.txt")))?;
        run(tool("python").current_dir(folder).arg(benches.join("reference.py")).args(pages))?;
        Self::start(|port| {
            let mut command = tool("gunicorn");
            command.current_dir(folder).args([
                "--workers",
                "2",
                "--bind",
                &format!("127.0.0.1:{port}"),
                "--pythonpath",
            ]);
            command.arg(&benches).arg("reference:application");
            Ok(command)
        })
    }

    pub fn megabytes(&self) -> f64 {
        peak_megabytes(&self.process).unwrap_or(f64::NAN)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // SIGTERM, so that nginx and gunicorn take their workers with them.
        _ = Command::new("kill").arg(self.process.id().to_string()).status();
        _ = self.process.wait();
    }
}
