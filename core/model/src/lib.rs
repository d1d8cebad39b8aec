//! The vocabulary that every stage of Postwright shares.
//!
//! A [`toolpath`] says where the tool goes on the part. A [`program`] says what the axes of one
//! [`machine`] do. Both flow from stage to stage through a [`Sink`], beside the [`Finding`]s that
//! the stages make about them.

pub mod codes;
pub mod config;
pub mod exhibit;
mod finding;
pub mod geometry;
pub mod machine;
pub mod program;
mod sink;
pub mod text;
pub mod tilt;
pub mod tolerance;
pub mod tool;
pub mod toolpath;
pub mod units;

pub use finding::{Class, Code, Finding, Location, Measurement};
pub use sink::{Collected, FULL_RUN, Located, Outbox, Sink, one_by_one};
