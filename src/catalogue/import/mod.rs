//! An import is planned with no lock, and its plan is then applied whole.

mod event;
mod harvested;
mod intake;
mod plan;
mod planner;
pub mod preview;
mod revise;
mod row;
mod spool;
mod summary;
#[cfg(test)]
mod tests;
mod twins;
mod waiting;

use anyhow::{Result, ensure};

use super::{Progress, Repository, packed::Packed, pipeline, step::Step};
use crate::{
    message::msg,
    publish::Publisher,
    store::{Snapshot, Writer},
};
use planner::Planner;

pub use event::{Effect, Event, Observer, Taken, describe_difference};
pub use harvested::{Arrival, Dropped, Harvested};
pub use intake::{Given, Input, Intake, file_label};
pub use plan::{Options, Plan};
pub use row::Row;
pub use summary::Summary;
pub use twins::Twins;

impl Plan {
    fn fits(&self, view: &Snapshot<'_>, publisher: &Publisher) -> Result<bool> {
        Ok(self.basis.0 == view.last_change()? && self.basis.1 == publisher.fingerprint)
    }
}

impl Repository {
    pub fn plan_import(
        &self,
        input: &Input,
        options: &Options,
        progress: Progress<'_>,
        observe: Observer<'_>,
    ) -> Result<Plan> {
        let view = self.store.snapshot()?;
        let publisher = self.latest_publisher(&view)?;
        Planner::new(&view, &publisher, &self.folder, input, options, observe)?
            .run(&self.folder, progress)
    }

    /// Whether the plan still says what an import would do.
    pub fn is_fresh(&self, plan: &Plan) -> Result<bool> {
        let view = self.store.snapshot()?;
        plan.fits(&view, &*self.latest_publisher(&view)?)
    }

    /// Applies a plan that a person has seen. After an error it can be applied again.
    pub fn apply_plan(&self, plan: &mut Plan, progress: Progress<'_>) -> Result<Summary> {
        let (writer, publisher) = self.begin()?;
        self.apply(writer, &publisher, plan, progress)
    }

    /// Refuses a plan that has gone stale.
    fn apply(
        &self,
        mut writer: Writer<'_>,
        publisher: &Publisher,
        plan: &mut Plan,
        progress: Progress<'_>,
    ) -> Result<Summary> {
        ensure!(plan.fits(&writer.view, publisher)?, msg!("plan-stale"));
        let Plan { action, subject, steps, memories, summary, .. } = plan;
        if summary.is_rejected {
            return Ok(summary.clone());
        }
        steps.rewind()?;
        pipeline::run(
            |give| {
                while let Some(step) = steps.read()? {
                    let size =
                        step.state.body.size() + step.derived.as_ref().map_or(0, Packed::size);
                    give((step, steps.share_read()), size)?;
                }
                Ok(())
            },
            |(step, share): (Step, f64)| (publisher.entry_of_step(&step), step, share),
            |(entry, step, share)| {
                progress(share)?;
                publisher.take_rendered(&mut writer, &step, entry?).map(drop)
            },
        )?;
        for (source, memory) in memories {
            writer.save_column_memory(source, memory)?;
        }
        self.commit(writer, *action, subject)?;
        Ok(Summary { written: true, ..summary.clone() })
    }

    /// Plans and applies. Should another command write in between, it plans again under the lock.
    pub fn import(
        &self,
        input: &Input,
        options: &Options,
        progress: Progress<'_>,
        observe: Observer<'_>,
    ) -> Result<Summary> {
        let planning = if options.dry_run { 1.0 } else { 0.4 };
        let mut plan =
            self.plan_import(input, options, &mut |share| progress(share * planning), observe)?;
        if options.dry_run || plan.summary.is_rejected {
            return Ok(plan.summary);
        }
        let (writer, publisher) = self.begin()?;
        if !plan.fits(&writer.view, &publisher)? {
            observe(0, Event::Again)?;
            let planner =
                Planner::new(&writer.view, &publisher, &self.folder, input, options, observe)?;
            plan = planner.run(&self.folder, &mut |share| progress(share * planning))?;
        }
        self.apply(writer, &publisher, &mut plan, &mut |share| {
            progress(planning + share * (1.0 - planning))
        })
    }
}
