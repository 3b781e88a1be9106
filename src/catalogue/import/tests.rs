use std::{fs, path::Path};

use super::{Event, Input, Options};
use crate::{
    catalogue::{IfMissing, Repository, SETTINGS_FILE, system_clock},
    profile::Profile,
};

const SETTINGS: &str =
    "name = 'T'\nbase_url = 'http://x.org/oai'\nadmin_email = 'a@x.org'\nrepository_id = 'x.org'";

fn open(folder: &Path) -> Repository {
    fs::write(folder.join(SETTINGS_FILE), SETTINGS).unwrap();
    Repository::open(folder, IfMissing::Create, system_clock(), Box::new(|_| {})).unwrap()
}

fn input(folder: &Path, name: &str, csv: &str) -> Input {
    fs::write(folder.join(name), csv).unwrap();
    Input::new(vec![folder.join(name)], &Profile::all()[0])
}

fn import(repository: &Repository, input: &Input) {
    repository.import(input, &Options::default(), &mut |_| Ok(()), &mut |_, _| Ok(())).unwrap();
}

#[test]
fn a_stale_plan_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (repository, ours) = (open(folder.path()), input(folder.path(), "a", "id,title\n1,A"));
    let mut plan = repository
        .plan_import(&ours, &Options::default(), &mut |_| Ok(()), &mut |_, _| Ok(()))
        .unwrap();
    import(&repository, &input(folder.path(), "b", "id,title\n2,B"));
    let error = repository.apply_plan(&mut plan, &mut |_| Ok(())).err().unwrap();
    assert!(error.to_string().contains("plan it again"));
    assert_eq!(repository.status().unwrap().records, 1);
}

#[test]
fn a_plan_that_is_stopped_writes_nothing_and_can_be_applied_again() {
    let folder = tempfile::tempdir().unwrap();
    let (repository, file) = (open(folder.path()), input(folder.path(), "a", "title\nA\nB"));
    let plan =
        repository.plan_import(&file, &Options::default(), &mut |_| Ok(()), &mut |_, _| Ok(()));
    let (mut plan, mut steps) = (plan.unwrap(), 0);
    let stopped = repository.apply_plan(&mut plan, &mut |_| {
        steps += 1;
        anyhow::ensure!(steps < 2);
        Ok(())
    });
    assert!(stopped.is_err() && repository.status().unwrap().records == 0);
    repository.apply_plan(&mut plan, &mut |_| Ok(())).unwrap();
    assert_eq!(repository.status().unwrap().records, 2);
}

#[test]
fn an_import_that_another_overtakes_plans_again() {
    let folder = tempfile::tempdir().unwrap();
    let (repository, file) = (open(folder.path()), input(folder.path(), "a", "title\nA"));
    let (mut other, mut is_again) = (Some(open(folder.path())), false);
    let summary =
        repository.import(&file, &Options::default(), &mut |_| Ok(()), &mut |_, event| {
            other.take().inspect(|other| import(other, &file));
            is_again |= matches!(event, Event::Again);
            Ok(())
        });
    assert!(is_again && summary.unwrap().unchanged == 1);
    assert_eq!(repository.status().unwrap().records, 1);
}
