//! DIAdem data sets, built in a scratch folder and checked through the library.

mod ascii;
mod binary;
mod byte_order;
mod claims;
mod data_set;
mod files;
mod fixes;
mod header;
mod pieces;
mod properties;
mod writers;
