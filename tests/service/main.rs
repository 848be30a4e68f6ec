//! `relowl serve` and `relowl worker`, run as processes and called over loopback.

#![cfg(target_os = "linux")]

mod access;
mod batch;
mod checks;
mod classification;
mod client;
mod cluster;
mod durability;
mod explanations;
mod harness;
mod imports;
mod postgres;
mod readiness;
mod uploads;
mod workers;
