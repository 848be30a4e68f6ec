//! One suite for both stores. The PostgreSQL half needs a server at `RELOWL_TEST_DATABASE_URL`.

mod one_file;

use std::collections::HashSet;
use std::io::Cursor;

use tokio_util::sync::CancellationToken;

use super::database::values;
use super::*;
use crate::job::{Job, JobId, Outcome, Owner, Status};
use crate::problem::Problem;
use crate::task::{Member, Task};

const HOUR: Duration = Duration::from_secs(3600);
const ANYONE: &Owner = &Owner(String::new());

/// An empty store, which any number of queues can open.
enum Store {
    Folder(tempfile::TempDir),
    Url(String),
}

impl Store {
    fn sqlite() -> Self {
        Self::Folder(tempfile::tempdir().unwrap())
    }

    async fn postgres() -> Self {
        let url = std::env::var("RELOWL_TEST_DATABASE_URL").expect("RELOWL_TEST_DATABASE_URL is not set");
        let schema = format!("test_{}", JobId::new_v4().simple());
        let (client, connection) = tokio_postgres::connect(&url, tokio_postgres::NoTls).await.unwrap();
        tokio::spawn(connection);
        client.batch_execute(&format!("CREATE SCHEMA {schema}")).await.unwrap();
        Self::Url(format!(
            "{url}{}options=-csearch_path%3D{schema}",
            if url.contains('?') { '&' } else { '?' }
        ))
    }

    async fn try_open(&self) -> Result<Queue, QueueError> {
        match self {
            Self::Folder(folder) => Queue::sqlite(folder.path()),
            Self::Url(url) => Queue::postgres(url).await,
        }
    }

    async fn open(&self) -> Queue {
        self.try_open().await.unwrap()
    }
}

macro_rules! on_both_stores {
    ($($test:ident),* $(,)?) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $test() {
                super::$test(super::Store::sqlite()).await;
            }
        )*}
        mod postgres {$(
            #[tokio::test]
            #[ignore = "needs PostgreSQL"]
            async fn $test() {
                super::$test(super::Store::postgres().await).await;
            }
        )*}
    };
}

on_both_stores![
    a_job_and_its_bytes_outlive_the_process,
    racing_workers_never_share_a_job,
    the_lanes_take_from_opposite_ends,
    the_express_lane_takes_the_untried_and_the_small_first,
    a_late_worker_cannot_overwrite_the_result,
    cancelling_ends_the_lease,
    a_full_queue_refuses_and_keeps_nothing,
    a_key_names_one_job_of_one_owner,
    owners_see_only_their_own_jobs,
    a_wait_ends_with_the_job,
    the_sweep_takes_only_what_is_old,
    kept_files_last_as_long_as_their_job,
    a_task_from_a_newer_server_fails,
    a_newer_schema_is_refused,
];

fn submission(bytes: &[u8]) -> Submission {
    let files = vec![Member { name: "it's; $1.ofn".to_owned(), size: bytes.len() as u64 }];
    let task = Task { roots: vec![files[0].name.clone()], files, explain: true, ..Task::default() };
    Submission {
        owner: Owner::default(),
        task,
        bytes: Bytes::Sent(Box::new(Cursor::new(bytes.to_vec()))),
        idempotency: None,
    }
}

fn keyed(owner: &str, fingerprint: &str) -> Submission {
    let idempotency = Some(Idempotency { key: "key".to_owned(), fingerprint: fingerprint.to_owned() });
    Submission { owner: Owner(owner.to_owned()), idempotency, ..submission(b"x") }
}

fn done(verdict: &str) -> Outcome {
    Outcome::Done {
        verdict: verdict.to_owned(),
        unsatisfiable_classes: None,
        report: format!(r#"{{"verdict":"{verdict}"}}"#),
    }
}

impl Queue {
    async fn accept(&self, submission: Submission) -> JobId {
        match self.submit(submission, 1000).await.unwrap() {
            Admission::Accepted(id) => id,
            other => panic!("{other:?}"),
        }
    }

    async fn add(&self) -> JobId {
        self.accept(submission(b"x")).await
    }

    async fn take(&self, lane: Lane) -> Option<Lease> {
        self.claim(lane, "worker", HOUR).await.unwrap()
    }

    async fn get(&self, id: JobId) -> Job {
        self.job(ANYONE, id).await.unwrap().unwrap()
    }

    async fn execute(&self, sql: &str) {
        self.database.run(sql, values![]).await.unwrap();
    }

    async fn chunks(&self) -> usize {
        self.database.run("SELECT part FROM relowl_chunks", values![]).await.unwrap().len()
    }
}

async fn a_job_and_its_bytes_outlive_the_process(store: Store) {
    let bytes: Vec<_> = (0..submit::CHUNK + 7).map(|n| (n % 251) as u8).collect();
    let id = store.open().await.accept(submission(&bytes)).await;
    let queue = store.open().await;
    let lease = queue.take(Lane::Main).await.unwrap();
    assert_eq!((lease.id, &lease.task), (id, &submission(&bytes).task));
    assert!([queue.chunk(id, 0).await.unwrap(), queue.chunk(id, 1).await.unwrap()].concat() == bytes);
    assert!(queue.finish(&lease, &done("consistent")).await.unwrap());
    let job = store.open().await.get(id).await;
    assert_eq!((job.status, job.name.as_str()), (Status::Done, "it's; $1.ofn"));
    assert_eq!(job.result.unwrap().get(), r#"{"verdict":"consistent"}"#);
    assert_eq!(queue.chunks().await, 0);
}

async fn racing_workers_never_share_a_job(store: Store) {
    let (one, other) = tokio::join!(store.open(), store.open());
    for _ in 0..40 {
        one.add().await;
    }
    let take_all = async |queue: &Queue, lane| {
        let mut taken = Vec::new();
        while let Some(lease) = queue.take(lane).await {
            taken.push(lease.id);
        }
        taken
    };
    let taken = tokio::join!(
        take_all(&one, Lane::Main),
        take_all(&other, Lane::Main),
        take_all(&other, Lane::Express)
    );
    let taken = <[_; 3]>::from(taken).concat();
    assert_eq!((taken.len(), HashSet::<JobId>::from_iter(taken).len()), (40, 40));
}

async fn the_lanes_take_from_opposite_ends(store: Store) {
    let queue = store.open().await;
    let [oldest, middle, newest] = [queue.add().await, queue.add().await, queue.add().await];
    for (expected, reason) in [(newest, Release::Slow), (middle, Release::Postponed(HOUR))] {
        let lease = queue.take(Lane::Express).await.unwrap();
        assert_eq!(lease.id, expected);
        assert!(queue.release(&lease, reason).await.unwrap());
    }
    let lease = queue.take(Lane::Main).await.unwrap();
    assert!(queue.take(Lane::Express).await.is_none());
    queue.release(&lease, Release::Crashed).await.unwrap();
    let again = queue.take(Lane::Main).await.unwrap();
    assert_eq!((lease.id, again.id, again.crashes), (oldest, oldest, 1));
    assert_eq!(queue.take(Lane::Main).await.unwrap().id, newest);
    assert!(queue.take(Lane::Main).await.is_none());
}

async fn the_express_lane_takes_the_untried_and_the_small_first(store: Store) {
    let queue = store.open().await;
    let [small, large] = [queue.add().await, queue.accept(submission(b"xyz")).await];
    for (expected, has_untried) in [(small, true), (large, false), (small, false)] {
        let lease = queue.take(Lane::Express).await.unwrap();
        assert_eq!((lease.id, queue.has_untried(3).await.unwrap()), (expected, has_untried));
        assert!(!queue.has_untried(2).await.unwrap());
        queue.release(&lease, Release::Displaced).await.unwrap();
    }
}

async fn a_late_worker_cannot_overwrite_the_result(store: Store) {
    let queue = store.open().await;
    let id = queue.add().await;
    let late = queue.take(Lane::Main).await.unwrap();
    queue.execute("UPDATE relowl_jobs SET due_at = 1").await;
    assert!(queue.renew(&late, HOUR).await.unwrap());
    assert_eq!(queue.reclaim(Some("another".to_owned())).await.unwrap(), 0);
    queue.execute("UPDATE relowl_jobs SET due_at = 1").await;
    assert_eq!(queue.reclaim(None).await.unwrap(), 1);
    let heir = queue.take(Lane::Main).await.unwrap();
    assert_eq!((heir.id, heir.lapses), (id, 1));
    assert!(!queue.renew(&late, HOUR).await.unwrap());
    assert!(!queue.release(&late, Release::Drained).await.unwrap());
    assert!(!queue.finish(&late, &done("unknown")).await.unwrap());
    assert!(queue.finish(&heir, &done("inconsistent")).await.unwrap());
    for lease in [late, heir] {
        assert!(!queue.finish(&lease, &Outcome::Failed(Problem::internal("late"))).await.unwrap());
    }
    assert_eq!(queue.get(id).await.verdict.as_deref(), Some("inconsistent"));
}

async fn cancelling_ends_the_lease(store: Store) {
    let queue = store.open().await;
    let [running, queued] = [queue.add().await, queue.add().await];
    let lease = queue.take(Lane::Main).await.unwrap();
    for id in [running, queued] {
        assert!(matches!(queue.remove(ANYONE, id).await.unwrap(), Removal::Cancelled(_)));
    }
    assert!(!queue.renew(&lease, HOUR).await.unwrap());
    assert!(!queue.finish(&lease, &done("consistent")).await.unwrap());
    assert!(queue.take(Lane::Main).await.is_none());
    assert_eq!((queue.get(running).await.status, queue.chunks().await), (Status::Cancelled, 0));
    assert!(matches!(queue.remove(ANYONE, running).await.unwrap(), Removal::Deleted));
    assert!(matches!(queue.remove(ANYONE, running).await.unwrap(), Removal::NotFound));
}

async fn a_full_queue_refuses_and_keeps_nothing(store: Store) {
    let queue = store.open().await;
    let id = queue.accept(keyed("", "same")).await;
    assert_eq!(queue.submit(submission(b"x"), 1).await.unwrap(), Admission::Full);
    assert_eq!(queue.submit(keyed("", "same"), 1).await.unwrap(), Admission::Accepted(id));
    assert_eq!(queue.chunks().await, 1);
    queue.take(Lane::Main).await.unwrap();
    assert!(matches!(queue.submit(submission(b"x"), 1).await.unwrap(), Admission::Accepted(_)));
}

async fn a_key_names_one_job_of_one_owner(store: Store) {
    let queue = store.open().await;
    let (first, twin) = tokio::join!(queue.accept(keyed("a", "same")), queue.accept(keyed("a", "same")));
    assert_eq!(first, twin);
    assert_eq!(queue.submit(keyed("a", "other"), 9).await.unwrap(), Admission::KeyConflict);
    assert_ne!(queue.accept(keyed("b", "same")).await, first);
    assert_eq!((queue.depth().await.unwrap().queued, queue.chunks().await), (2, 2));
}

async fn owners_see_only_their_own_jobs(store: Store) {
    let queue = store.open().await;
    let [first, foreign, last] = [queue.add().await, queue.accept(keyed("b", "")).await, queue.add().await];
    assert!(queue.job(ANYONE, foreign).await.unwrap().is_none());
    assert!(matches!(queue.remove(ANYONE, foreign).await.unwrap(), Removal::NotFound));
    queue.take(Lane::Main).await.unwrap();
    let ids = async |status, before, limit| -> Vec<_> {
        queue.list(ANYONE, status, before, limit).await.unwrap().iter().map(|job| job.id).collect()
    };
    assert_eq!(ids(None, i64::MAX, 9).await, [last, first]);
    assert_eq!(ids(None, i64::MAX, 1).await, [last]);
    assert_eq!(ids(None, queue.get(last).await.seq, 9).await, [first]);
    assert_eq!(ids(Some(Status::Running), i64::MAX, 9).await, [first]);
}

async fn a_wait_ends_with_the_job(store: Store) {
    let (api, worker) = (store.open().await, store.open().await);
    let (id, never) = (api.add().await, CancellationToken::new());
    let brief = api.wait(ANYONE, id, Duration::from_millis(10), &never).await;
    assert_eq!(brief.unwrap().unwrap().status, Status::Queued);
    let work = async {
        let lease = worker.take(Lane::Main).await.unwrap();
        worker.finish(&lease, &Outcome::Failed(Problem::bad_request("no"))).await.unwrap()
    };
    let (job, _) = tokio::join!(api.wait(ANYONE, id, HOUR, &never), work);
    assert_eq!(job.unwrap().unwrap().error.unwrap().detail, "no");
}

async fn the_sweep_takes_only_what_is_old(store: Store) {
    let queue = store.open().await;
    let [old, recent, live] = [queue.add().await, queue.add().await, queue.add().await];
    queue.remove(ANYONE, old).await.unwrap();
    queue.execute("UPDATE relowl_jobs SET finished_at = 1 WHERE status = 'cancelled'").await;
    queue.remove(ANYONE, recent).await.unwrap();
    queue.execute("UPDATE relowl_chunks SET created_at = 1").await;
    queue.execute("INSERT INTO relowl_chunks VALUES ('cut off', 0, 1, ''), ('arriving', 0, {now}, '')").await;
    queue.sweep(HOUR).await.unwrap();
    let left = queue.list(ANYONE, None, i64::MAX, 9).await.unwrap();
    assert_eq!(left.iter().map(|job| job.id).collect::<Vec<_>>(), [live, recent]);
    assert_eq!((queue.chunks().await, queue.chunk(live, 0).await.unwrap()), (2, b"x".to_vec()));
}

async fn kept_files_last_as_long_as_their_job(store: Store) {
    let queue = store.open().await;
    let mut keeping = submission(b"x");
    keeping.task.keep = true;
    let kept = queue.accept(keeping).await;
    queue.finish(&queue.take(Lane::Main).await.unwrap(), &done("consistent")).await.unwrap();
    let follow_up = || Submission { bytes: Bytes::Kept(kept), ..submission(b"x") };
    let heir = queue.accept(follow_up()).await;
    assert!(queue.kept_task(&Owner("another".to_owned()), kept).await.unwrap().is_none());
    queue.remove(ANYONE, kept).await.unwrap();
    assert_eq!((queue.chunks().await, queue.chunk(heir, 0).await.unwrap()), (1, b"x".to_vec()));
    assert_eq!(queue.submit(follow_up(), 9).await.unwrap(), Admission::FilesGone);
}

async fn a_task_from_a_newer_server_fails(store: Store) {
    let queue = store.open().await;
    let id = queue.add().await;
    queue.execute(r#"UPDATE relowl_jobs SET task = replace(task, '"roots"', '"later":1,"roots"')"#).await;
    assert!(queue.claim(Lane::Main, "worker", HOUR).await.is_err());
    assert!(queue.get(id).await.error.unwrap().detail.contains("unknown field `later`"));
}

async fn a_newer_schema_is_refused(store: Store) {
    store.open().await.execute("INSERT INTO relowl_schema VALUES (99)").await;
    assert!(store.try_open().await.err().unwrap().to_string().contains("version 99"));
}
