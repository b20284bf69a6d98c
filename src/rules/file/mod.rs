//! Faults of a file as a whole.

declare_rules! { "file":
    UNREADABLE = "unreadable",
    CORRUPT = "corrupt",
    TRUNCATED = "truncated",
    MERGE_CONFLICT = "merge-conflict",
    LFS_POINTER = "lfs-pointer",
    LIMIT_EXCEEDED = "limit-exceeded",
    ENCODING = "encoding",
    EMPTY = "empty",
    UNKNOWN_FORMAT = "unknown-format",
    NOT_CHECKED = "not-checked",
}
