//! What only the SQLite store can be made to do.

use super::*;

#[tokio::test]
async fn a_full_database_refuses_and_recovers() {
    let store = Store::sqlite();
    let queue = store.open().await;
    let kept = queue.add().await;
    // Room for the first chunk and not for the second.
    queue.execute("PRAGMA max_page_count = 400").await;
    let refused = queue.submit(submission(&vec![0; 2 * submit::CHUNK as usize]), 9).await;
    assert_eq!(Problem::from(refused.unwrap_err()).status, 507);
    assert_eq!(queue.chunks().await, 1);
    queue.add().await;
    assert_eq!(queue.take(Lane::Main).await.unwrap().id, kept);
}

#[tokio::test]
async fn a_failing_statement_does_not_take_its_neighbours_with_it() {
    let store = Store::sqlite();
    let queue = store.open().await;
    let parts = (0..100i64).map(|part| if part % 10 == 9 { 0 } else { part });
    let sql = "INSERT INTO relowl_chunks VALUES ('job', $1, 0, '')";
    let results =
        futures_util::future::join_all(parts.map(|part| queue.database.run(sql, values![part]))).await;
    assert_eq!((results.iter().flatten().count(), queue.chunks().await), (90, 90));
}

#[tokio::test]
async fn a_read_only_file_fails_the_probe() {
    let store = Store::sqlite();
    let queue = store.open().await;
    queue.probe().await.unwrap();
    queue.execute("PRAGMA query_only = ON").await;
    assert!(matches!(queue.probe().await, Err(QueueError::Unavailable(_))));
}
