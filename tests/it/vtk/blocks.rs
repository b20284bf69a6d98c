//! Binary blocks in XML. The real writers try every sound encoding in `tests/e2e`.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::write::ZlibEncoder;

use super::{GRID, rules};
use crate::support::{assert_one_finding_says, check, failing, findings};

const ZLIB: &str = "compressor='vtkZLibDataCompressor'";
const BLOCK: [&str; 1] = ["vtk/binary-block"];

/// A polygon on four points, whose three arrays `frame` turns into blocks.
fn polygon(root: &str, last: i32, is_appended: bool, frame: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let arrays: [(&str, &[i32]); 3] = [
        (
            "NumberOfComponents='3'",
            &[0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
        ),
        ("Name='connectivity'", &[0, 1, 2, last]),
        ("Name='offsets'", &[4]),
    ];
    let mut appended = Vec::new();
    let [points, list, offsets] = arrays.map(|(attribute, values)| {
        let block = frame(&Vec::from_iter(
            values.iter().flat_map(|value| value.to_le_bytes()),
        ));
        let (offset, inline) = (appended.len(), BASE64_STANDARD.encode(&block));
        appended.extend(block);
        match is_appended {
            true => format!("<DataArray type='Int32' {attribute} offset='{offset}'/>"),
            false => {
                format!("<DataArray type='Int32' {attribute} format='binary'>{inline}</DataArray>")
            }
        }
    });
    let xml = format!(
        "<VTKFile type='PolyData' {root}><PolyData><Piece NumberOfPoints='4' NumberOfPolys='1'>\n\
         <Points>{points}</Points><Polys>\n{list}\n{offsets}</Polys></Piece></PolyData>"
    );
    let data = [
        b"<AppendedData encoding='raw'>_",
        &appended[..],
        b"</AppendedData>",
    ]
    .concat();
    [
        xml.as_bytes(),
        if is_appended { &data } else { b"" },
        b"</VTKFile>",
    ]
    .concat()
}

fn plain(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_le_bytes(), bytes].concat()
}

/// Parts of `size` bytes, which need not end at a whole value.
fn packed(bytes: &[u8], size: usize) -> Vec<u8> {
    let pack = |part: &[u8]| {
        let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(part).unwrap();
        encoder.finish().unwrap()
    };
    let parts: Vec<_> = bytes.chunks(size).map(pack).collect();
    let header = [parts.len(), size, bytes.len() % size]
        .into_iter()
        .chain(parts.iter().map(Vec::len));
    header
        .flat_map(|number| (number as u32).to_le_bytes())
        .chain(parts.concat())
        .collect()
}

#[test]
fn a_framing_that_fits_every_block_is_named_once() {
    type Frame = fn(&[u8]) -> Vec<u8>;
    let cases: [(&str, Frame, &str); 6] = [
        ("header_type='UInt64'", plain, "`header_type=\"UInt32\"`"),
        (
            "byte_order='BigEndian'",
            plain,
            "`byte_order=\"LittleEndian\"`",
        ),
        (ZLIB, plain, "no `compressor`"),
        ("", |bytes| packed(bytes, 5), "vtkZLibDataCompressor"),
        ("", <[u8]>::to_vec, "no size header"),
        (
            "",
            |bytes| [&(bytes.len() as u32 / 4).to_le_bytes(), bytes].concat(),
            "counts values",
        ),
    ];
    for is_appended in [false, true] {
        assert_eq!(
            rules(
                "a.vtp",
                polygon(ZLIB, 3, is_appended, |bytes| packed(bytes, 5))
            ),
            [""; 0]
        );
        for (root, frame, words) in cases {
            assert_one_finding_says(&check("a.vtp", polygon(root, 3, is_appended, frame)), words);
        }
    }
}

#[test]
fn a_fault_in_a_block_stands_at_its_tag_with_the_decoded_values() {
    let outcome = check("a.vtp", polygon("", 9, true, plain));
    assert_eq!(findings(&outcome), [("names/undefined", 3)]);
    assert_one_finding_says(&outcome, "cell 0 [0 1 2 9] refers to point 9");
}

#[test]
fn damage_is_told_from_a_cut() {
    let sound = polygon(ZLIB, 3, true, |bytes| packed(bytes, 64));
    let end = sound.len() - "</AppendedData></VTKFile>".len();
    assert_eq!(rules("a.vtp", &sound[..end]), ["vtk/unportable"]);
    assert_eq!(rules("a.vtp", &sound[..end - 1]), ["file/truncated"]);
    let mut damaged = sound;
    damaged[end - 1] ^= 1;
    assert_eq!(rules("a.vtp", damaged), BLOCK);
    let inline = String::from_utf8(polygon("", 3, false, plain)).unwrap();
    assert_eq!(rules("a.vtp", inline.replacen("AAAA", "AA\nAA", 1)), BLOCK);
}

#[test]
fn blocks_come_under_the_limits_on_unpacking() {
    let claim = |bytes: &[u8]| {
        let mut block = packed(bytes, 64);
        block[8..12].fill(0xff);
        block
    };
    assert_eq!(
        rules("a.vtp", polygon(ZLIB, 3, true, claim)),
        ["file/limit-exceeded"]
    );
}

#[test]
fn a_body_of_one_byte_may_be_encoded_with_its_header_or_apart() {
    let types = GRID.find("Name=\"types\"").unwrap();
    let (start, end) = (GRID[..types].rfind('<'), GRID[types..].find("</Cells>"));
    let one_cell = |block: &str| {
        let array =
            format!("<DataArray type='UInt8' Name='types' format='binary'>{block}</DataArray>");
        [
            &GRID[..start.unwrap()],
            &array,
            &GRID[types + end.unwrap()..],
        ]
        .concat()
        .replace("Cells=\"2", "Cells=\"1")
        .replace("8 16", "8")
        .replace("1 2 5 4 7 8 11 10", "")
    };
    for block in ["AQAAAAw=", "AQAAAA==DA=="] {
        assert_eq!(failing(&check("a.vtu", one_cell(block))), [], "{block}");
    }
    assert_eq!(failing(&check("a.vtu", one_cell("AQAAAAo="))).len(), 1);
}

#[test]
fn an_element_must_be_closed_before_the_appended_data() {
    let sound = polygon("", 3, true, plain);
    let end = memchr::memmem::find(&sound, b"</PolyData>").unwrap();
    let open = [&sound[..end], &sound[end + "</PolyData>".len()..]].concat();
    assert_one_finding_says(&check("a.vtp", open), "`PolyData` is still open");
}
