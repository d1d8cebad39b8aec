//! The short way through the reader, for the runs of plain cuts that fill a long file.
//!
//! It reports nothing: a point that anything is to be said about is left to the full way.

use postwright_model::FULL_RUN;
use postwright_model::geometry::{Direction, Pose};

use super::Reader;
use crate::syntax::Records;

impl Reader<'_> {
    /// Reads on after a straight cut, for as long as only such cuts follow. `kept` is the axis of
    /// a point that gives none, if the last one has settled that.
    pub(super) fn cruise(&mut self, records: &mut Records, mut kept: Option<Direction>) {
        let mut last = None;
        for count in 1_usize.. {
            let taken = records.offer_point(
                #[inline(always)]
                |line, point| {
                    let tip = self.point(point.tip).ok()?;
                    let axis = match point.axis {
                        Some(values) => self.unit_axis(values).inspect(|_| kept = None)?,
                        None => kept?,
                    };
                    self.output.gather_cut(line, Pose::new(tip, axis));
                    last = Some((tip, axis));
                    Some(())
                },
            );
            if taken.is_none() || count.is_multiple_of(FULL_RUN) && self.output.is_closed() {
                break;
            }
        }
        if let Some((tip, axis)) = last {
            self.output.flush();
            self.motion.arrive(Pose::new(tip, axis));
            if kept.is_none() {
                self.motion.keep_axis(axis);
            }
        }
    }
}
