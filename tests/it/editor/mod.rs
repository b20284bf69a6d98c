//! The language server, spoken to as an editor would.

mod actions;
pub mod client;
mod configuration;
mod diagnostics;
mod life_cycle;
mod other_files;
mod requests;

const SOUND: &str = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 3\n";

/// Its cell names a node 4, on line 4 at character 12 as the protocol counts.
const FAULTY: &str = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 4\n";

const HEADER: &str = "DIAEXTENDED\n#BEGINGLOBALHEADER\n1,Windows\n#ENDGLOBALHEADER\n\
    #BEGINCHANNELHEADER\n200,Force\n210,EXPLICIT\n211,run 1.asc\n213,CHANNEL\n214,ASCII\n\
    220,3\n221,1\n#ENDCHANNELHEADER\n";
