//! Pictures of findings: a defect as a scene or a plot, and these as drawings.

pub(crate) mod drawing;
pub(crate) mod markup;
pub(crate) mod plot;
mod scene;

pub use crate::finding::figure::*;
pub(crate) use scene::{Highlight, SceneBuilder, SceneCache};
