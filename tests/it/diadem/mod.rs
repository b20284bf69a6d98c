//! DIAdem data sets.
