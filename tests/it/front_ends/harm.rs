//! Nothing that meshvet writes costs a file, its owner or its access rights.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::{EPANET, Project, Run, SOUND, faulty, in_capitals};

fn set_mode(project: &Project, name: &str, mode: u32) {
    fs::set_permissions(project.path(name), Permissions::from_mode(mode)).unwrap();
}

/// Root may write anything, so its tests run a copy of the binary as another user.
fn fix_without_privilege(project: &Project) -> Run {
    const NOBODY: u32 = 65534;
    if project.path("").metadata().unwrap().uid() != 0 {
        return project.check("--fix a.inp");
    }
    project.run(&format!("cp -n {} meshvet", env!("CARGO_BIN_EXE_meshvet")));
    set_mode(project, "", 0o777);
    set_mode(project, "meshvet", 0o755);
    let mut command = Command::new(project.path("meshvet"));
    command
        .current_dir(project.path(""))
        .uid(NOBODY)
        .gid(NOBODY);
    let output = command.args(["check", "--fix", "a.inp"]).output().unwrap();
    fs::remove_file(project.path("meshvet")).unwrap();
    output.into()
}

#[test]
fn a_fix_needs_the_right_to_write_and_leaves_the_owner() {
    let project = Project::new([("a.inp", &in_capitals(SOUND))]);
    let owner = || project.path("a.inp").metadata().unwrap().uid();
    let first_owner = owner();
    set_mode(&project, "a.inp", 0o464);
    fix_without_privilege(&project).ends(2, "left as it was: Permission denied");
    assert_eq!(project.read("a.inp"), in_capitals(SOUND));
    set_mode(&project, "a.inp", 0o666);
    fix_without_privilege(&project).ends(0, "Fixed 1 finding");
    assert_eq!(
        (project.read("a.inp"), owner()),
        (SOUND.into(), first_owner)
    );
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
}

#[test]
fn a_fix_keeps_the_acl_and_other_attributes_and_adds_none() {
    const ACL: &str = "system.posix_acl_access";
    // The owner, user 1234, the group, the mask and others, as Linux stores them.
    let entries = [
        (1, 6, !0),
        (2, 6, 1234),
        (4, 4, !0),
        (16, 6, !0),
        (32, 0, !0),
    ];
    let words = entries
        .into_iter()
        .flat_map(|(tag, rights, id)| [tag | rights << 16, id]);
    let acl: Vec<u8> = [2]
        .into_iter()
        .chain(words)
        .flat_map(u32::to_le_bytes)
        .collect();
    let project = Project::new([
        ("a.inp", &in_capitals(SOUND)),
        ("b.inp", &in_capitals(SOUND)),
    ]);
    let set = |name, key, value| xattr::set(project.path(name), key, value);
    if let Err(error) = set("a.inp", ACL, &acl[..]).and(set("a.inp", "user.origin", b"rig 4")) {
        return eprintln!("this file system keeps no attributes: {error}");
    }
    set("", "system.posix_acl_default", &acl).unwrap();
    project.check("--fix").ends(0, "Fixed 2 findings");
    let get = |name, key| xattr::get(project.path(name), key).unwrap();
    assert_eq!(get("a.inp", ACL), Some(acl.clone()));
    assert_eq!(get("a.inp", "user.origin").unwrap(), b"rig 4");
    assert_eq!(get("b.inp", ACL), None);
}

#[test]
fn no_output_replaces_a_mesh_or_a_configuration() {
    let precious = [
        ("deck.inp", EPANET),
        ("odd.ucd", "?"),
        ("empty.GRD.gz", ""),
        ("pointer", "version https://git-lfs.github.com/spec/v1\n"),
        (
            "meshvet.toml",
            "extend = 'base.cfg'\n[formats]\n'*.mesh' = 'ucd'",
        ),
        ("base.cfg", ""),
        ("broken.mesh", ""),
        ("named", ""),
        ("field.vtu", "<VTKFile type=\"UnstructuredGrid\">"),
    ];
    let project = Project::new(precious);
    symlink("deck.inp", project.path("link.txt")).unwrap();
    for option in ["-o", "--export-defects", "--write-baseline"] {
        for name in precious
            .map(|(name, _)| name)
            .into_iter()
            .chain(["link.txt"])
        {
            (project.check(&format!("{option} {name} named"))).ends(2, "will not be overwritten");
        }
    }
    for (name, content) in precious {
        assert_eq!(project.read(name), content);
    }
}

#[test]
fn no_output_replaces_a_baseline_or_another_output() {
    let project = Project::new([("a.inp", &faulty(1))]);
    for arguments in [
        "--write-baseline b.json -o ./b.json",
        "-o d/x.txt --export-defects d/../d/x.txt",
    ] {
        project.check(arguments).ends(2, "is named for two outputs");
    }
    project.check("--write-baseline b.json").ends(0, "");
    project.check("-o b.json").ends(2, "is a baseline");
    for _ in 0..2 {
        project
            .check("--export-defects d.vtu -o r.json --output-format json")
            .ends(1, "");
    }
}
