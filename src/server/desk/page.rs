//! What a screen has to work with: who asks, the repository, and a way to start work.

use std::{cell::OnceCell, sync::Arc, thread, time::Duration};

use anyhow::Result;
use maud::Render;

use super::{
    door::Session,
    jobs::Job,
    reply::{Reply, href},
    state::Desk,
    visit::{Form, Visit},
    writer::Order,
};
use crate::{
    catalogue::Repository,
    message::{Language, Message},
    settings::Essentials,
};

pub struct Visitor {
    pub language: Language,
    /// The way up to the site's root.
    pub root: &'static str,
    pub session: Option<Session>,
    pub has_accounts: bool,
}

pub struct Page<'a> {
    pub desk: &'a Arc<Desk>,
    pub visitor: &'a Visitor,
    pub visit: &'a Visit,
    pub form: &'a Form,
    /// Why the form that was sent is shown again.
    pub problem: Option<Message>,
    repository: OnceCell<Repository>,
}

/// In the language of the visitor, which is the thread's while a screen is made.
impl Render for Message {
    fn render_to(&self, buffer: &mut String) {
        self.at_desk().to_string().render_to(buffer);
    }
}

impl<'a> Page<'a> {
    pub fn new(
        desk: &'a Arc<Desk>,
        visitor: &'a Visitor,
        visit: &'a Visit,
        problem: Option<Message>,
    ) -> Self {
        Self { desk, visitor, visit, form: &visit.form, problem, repository: OnceCell::new() }
    }

    /// For reading only.
    pub fn repository(&self) -> Result<&Repository> {
        match self.repository.get() {
            Some(repository) => Ok(repository),
            None => self.desk.viewer.open().map(|opened| self.repository.get_or_init(|| opened)),
        }
    }

    pub fn href(&self, route: &str) -> String {
        href(self.visitor.root, route)
    }

    /// Of a page that anyone can see.
    pub fn public_href(&self, route: &str) -> String {
        format!("{}{route}", self.visitor.root)
    }

    /// What was typed into a field if the form has come back, or else its first value.
    pub fn typed<'t>(&'t self, name: &str, first: &'t str) -> &'t str {
        if self.problem.is_some() && self.form.has(name) { self.form.get(name) } else { first }
    }

    pub fn new_job(&self, title: Message) -> Result<Arc<Job>> {
        let actor = self.visitor.session.as_ref().map(|session| session.holder.name());
        self.desk.jobs.add(title, actor.unwrap_or_default(), self.visit.clone())
    }

    /// Gives work to the writer. It returns the route to go on to.
    pub fn write(
        &self,
        title: Message,
        work: impl FnOnce(&Repository, &Job) -> Result<String> + Send + 'static,
    ) -> Result<Reply> {
        let job = self.new_job(title)?;
        self.start_writing(&job, None, work);
        Ok(follow(&job))
    }

    pub fn start_writing(
        &self,
        job: &Arc<Job>,
        essentials: Option<Essentials>,
        work: impl FnOnce(&Repository, &Job) -> Result<String> + Send + 'static,
    ) {
        self.desk.writer().give(Order { job: job.clone(), essentials, work: Box::new(work) });
    }

    /// For long work that changes nothing, and so holds up no write.
    pub fn read(
        &self,
        title: Message,
        work: impl FnOnce(&Repository, &Job) -> Result<String> + Send + 'static,
    ) -> Result<Reply> {
        let job = self.new_job(title)?;
        self.start_reading(&job, work);
        Ok(follow(&job))
    }

    pub fn start_reading(
        &self,
        job: &Arc<Job>,
        work: impl FnOnce(&Repository, &Job) -> Result<String> + Send + 'static,
    ) {
        let (desk, job) = (self.desk.clone(), job.clone());
        thread::spawn(move || {
            job.run(|| {
                let (mut repository, listener) = (desk.viewer.open()?, job.clone());
                repository.tell = Box::new(move |note| listener.note(note));
                work(&repository, &job)
            });
        });
    }
}

/// Short work is answered as if it had been done on the spot.
pub fn follow(job: &Job) -> Reply {
    outcome(job, Duration::from_millis(1500))
        .unwrap_or_else(|| Reply::go(format!("jobs/{}", job.id)))
}

/// `None` while the job runs.
pub fn outcome(job: &Job, patience: Duration) -> Option<Reply> {
    let ending = job.wait(patience)?;
    job.state().is_seen |= ending.is_err();
    Some(match ending {
        Ok(route) => Reply::go(format!(
            "{route}{}done={}",
            if route.contains('?') { '&' } else { '?' },
            job.id
        )),
        Err(problem) => Reply::Again(job.visit.clone(), problem),
    })
}
