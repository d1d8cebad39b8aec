//! What the verifier can find.

postwright_model::codes! {
    /// Read back as the control runs it, the program takes the tool further from the toolpath than
    /// the tolerance. If Postwright wrote it, the post has too few decimals or a wrong code or
    /// template: try `postwright check post FILE`. If another post wrote it, check that it was made
    /// from this input and for this machine.
    PATH_DEVIATION = "path-deviation", Refusal;
    /// The tool points further from the toolpath's direction than the angular tolerance. A control
    /// turns its rotary axes evenly between two blocks, which is not the shortest way for the tool,
    /// so long blocks stray. A wrong sign or plane angle shows here too. `--axis-tolerance` sets
    /// the limit.
    AXIS_DEVIATION = "axis-deviation", Refusal;
    /// The toolpath has a move, hole, dwell, stop or tool change that the program lacks. The
    /// program may be cut short.
    MISSING_MOTION = "missing-motion", Refusal;
    /// The program has a move, dwell, stop or tool change that the toolpath lacks. The only extra
    /// motion allowed is the retract and approach around a tool change, an index or a rewind.
    EXTRA_MOTION = "extra-motion", Refusal;
    /// One of the program and the toolpath has a rapid where the other has a cut.
    RAPID_MISMATCH = "rapid-mismatch", Refusal;
    /// The program changes the tool, turns the table, moves across or ends without first taking Z
    /// to its home. If the machine's own tool change retracts, accept this with
    /// `--allow no-retract`. A post that retracts to another height declares it as `retract_height`.
    NO_RETRACT = "no-retract", Policy;
    /// Z comes down from its home in the same block that takes the tool over its place. No toolpath
    /// says what lies under that slope, and a clamp may. `--strict` refuses it.
    SLANTED_APPROACH = "slanted-approach", Warning;
    /// Another tool is in the spindle than the toolpath asks for.
    WRONG_TOOL = "wrong-tool", Refusal;
    /// The tool moves on the part without its length offset, or with another tool's. It would be
    /// out in Z by the difference.
    WRONG_LENGTH_OFFSET = "wrong-length-offset", Refusal;
    /// The toolpath takes a tool's length or radius from a register of another number, as in `T1 H21`.
    /// This control has no registers and uses the tool's own data, so the value belongs there.
    OFFSET_WITH_TOOL = "offset-with-tool", Warning;
    /// Another work offset is active, or is stored otherwise, than the toolpath asks for.
    WRONG_WORK_OFFSET = "wrong-work-offset", Refusal;
    /// In a cut, the spindle's speed or direction is not the toolpath's.
    WRONG_SPINDLE = "wrong-spindle", Refusal;
    /// In a cut, other coolants run than the toolpath asks for. A builder's coolant code has to be
    /// declared in the post's `[declare]` table, or the controller cannot know what it does.
    WRONG_COOLANT = "wrong-coolant", Refusal;
    /// The tip's feed differs from the toolpath's by more than 0.2%. With rotary axes moving, the
    /// time of each block is compared, and it may be longer only if an axis is at its top speed.
    WRONG_FEED = "wrong-feed", Refusal;
    /// In a cut, radius compensation is off, on, on the other side or from another register than
    /// the toolpath asks for.
    WRONG_COMPENSATION = "wrong-compensation", Refusal;
    /// A canned cycle makes its hole in another way, or to another depth, than the toolpath's.
    WRONG_CYCLE = "wrong-cycle", Refusal;
    /// The tool cuts while the spindle stands still. For a probe, a broach or a pen that is
    /// intended: accept it with `--allow spindle-stopped`.
    SPINDLE_STOPPED = "spindle-stopped", Policy;
    /// The program cuts with no length offset applied. That is right only if Z zero was set with
    /// this very tool.
    NO_LENGTH_OFFSET = "no-length-offset", Warning;
}
