//! One module for each command, and what they share.

pub mod batch;
pub mod check;
pub mod checker;
mod common;
pub mod completions;
pub mod entails;
pub mod explain;
pub mod ore;
mod output;
pub mod serve;
pub mod solve;
