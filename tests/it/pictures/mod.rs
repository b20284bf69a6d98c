//! The HTML report and the export of defects.
