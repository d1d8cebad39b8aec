//! What the CL reader can find.

postwright_model::codes! {
    /// A record of the CL file lacks a value, has one too many, or holds text where a number
    /// belongs. The file was edited or damaged; the message says which form was expected.
    BAD_RECORD = "apt-bad-record", BadInput;
    /// The record changes the machining, and Postwright cannot carry it out. Skipping it would cut
    /// another part. Have the CAM system write the resulting moves instead.
    UNSUPPORTED = "apt-unsupported", BadInput;
    /// CAM systems give this record different meanings, and the file does not show which one wrote
    /// it. Name the system with `--from`, or write the record in a form that leaves no doubt.
    AMBIGUOUS = "apt-ambiguous", BadInput;
    /// An arc or spline does not add up: it has no start, no end, or an end that is not on its
    /// circle. The file is damaged, or is being read with another producer's rules.
    BAD_CURVE = "apt-bad-curve", BadInput;
    /// A drilling cycle lacks its depth, pitch or another value that it needs, or its values make
    /// no hole. Correct the operation in the CAM system.
    BAD_CYCLE = "apt-bad-cycle", BadInput;
    /// The file stops in the middle of a record, or before the record that closes it. A copy or an
    /// export was interrupted, and the last number may have lost digits. Export it again. If the
    /// file is whole, end it with FINI.
    CUT_SHORT = "apt-cut-short", BadInput;
    /// The file is a bare list of records, with no PARTNO, and nothing closes it. It is posted as it
    /// stands, though a copy that broke off would look the same. End it with FINI.
    NO_END = "apt-no-end", Warning;
    /// The file holds no move, so there is nothing to post. Check that the toolpath was generated
    /// before it was exported.
    NO_MOTION = "apt-no-motion", BadInput;
    /// The operation turns the part against a standing tool. Postwright posts milling and grinding
    /// only. Export the milling operations on their own.
    TURNING = "turning", Refusal;
    /// INSERT, PREFUN or AUXFUN asks for code to be copied into the NC program as it stands. Such
    /// code belongs to one control and cannot be checked against the toolpath, so it is never
    /// copied. Allow this finding to post the program without it.
    LITERAL_CODE = "apt-literal-code", Policy;
    /// A value in the CL file is unusual, and the message says how it was read. Check that this is
    /// what you meant.
    DOUBTFUL = "apt-doubtful", Warning;
    /// The file has no units record, so its lengths are taken to be in the unit of its first feed:
    /// mm for MMPM, inches for IPM. If that is wrong, give `--input-units`.
    UNITS_FROM_FEED = "apt-units-from-feed", Note;
}
