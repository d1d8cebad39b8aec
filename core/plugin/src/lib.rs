//! Adds machines and jobs to Postwright.
//!
//! Implement [`Mechanism`] for a machine, or [`Job`] for a toolpath that is made from parameters,
//! and list them in one [`export!`]. Built as a `cdylib`, the crate loads with `--plugin`; as an
//! `rlib`, it is built into any program that says `use my_plugin as _;`.
//!
//! A serial machine needs no code at all, because [`Chain`] is a mechanism:
//!
//! ```
//! use postwright_plugin::{Chain, Plugin};
//!
//! const ROUTER: &str = r#"
//! description = "A router with a rotary axis along Y"
//! kinematics = { part = ["b"], tool = ["x", "y", "z"] }
//! "#;
//!
//! postwright_plugin::export!(Plugin::new("router", "1.0").machine::<Chain>("router-b", ROUTER));
//! # fn main() {}
//! ```

pub mod abi;
#[doc(hidden)]
pub mod bridge;
mod sdk;

pub use postwright_kinematics::Chain;
// `codes` is both the module of shared codes and the macro that declares a plugin's own.
pub use postwright_model::{Class, Code, Finding, Located, Sink, codes, exhibit, units};
#[doc(hidden)]
pub use sdk::Exported;
pub use sdk::{Inspection, Job, Mechanism, Output, Plugin, Request, Settings};

// Named one by one, so that nothing is promised only because the core has come to need it.

/// TOML files, and findings on their keys.
pub mod config {
    pub use postwright_model::config::{Config, FORMAT};
}

/// Points, directions and poses in the part's frame, in mm.
pub mod geometry {
    pub use postwright_model::geometry::{Direction, Point, Pose, Vector, angle_between, nalgebra};
}

/// Axes, their limits, and kinematics.
pub mod machine {
    pub use postwright_model::machine::{
        Axis, AxisSet, Changer, Drive, Joints, Kinematics, LinearMap, Machine, Orientations,
    };
}

/// Files in any encoding.
pub mod text {
    pub use postwright_model::text::Document;
}

/// How far a program may stray.
pub mod tolerance {
    pub use postwright_model::tolerance::{Deviation, Gauge, Tolerance};
}

/// Cutters, wheels and tables of them.
pub mod tool {
    pub use postwright_model::tool::{
        Cutter, HolderSection, Profile, Shape, Tool, ToolEntry, ToolModel, ToolTable, Vertex,
    };
}

/// What the tool does to the part.
pub mod toolpath {
    pub use postwright_model::toolpath::{
        Arc, Compensation, Coolant, Custom, Event, Feed, Helix, Hole, HoleKind, INDEX_TURN, Park,
        PathBasis, Peck, Rotation, Side, Spindle, Step, Stop, StoredOffset,
    };
}
