//! What a released program wrote opens through the library, and is written the same way again.

use galois_words::container::Header;
use galois_words::index::{Index, Label};
use galois_words::{Error, bwt};

fn stored(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Opens an index, and checks that it is written as the same `bytes`.
fn open(bytes: &[u8]) -> Index<'_> {
    let (index, mut again) = (Index::read(bytes).unwrap(), Vec::new());
    index.write(&mut again).unwrap();
    assert_eq!(again, bytes);
    index
}

#[test]
fn version_1_containers_open() {
    for name in ["galois", "galois-bijective", "lyndon", "lyndon-bijective"] {
        let file = stored(&format!("v1-{name}.bwt"));
        let (header @ Header { order, form, row, .. }, column) = Header::read(&file).unwrap();
        let original = bwt::invert(order, form, column, row).unwrap();
        assert_eq!(
            (&original[..], header.verify(&original)),
            (&b"abracadabra abracadabra"[..], Ok(()))
        );
        let transform = bwt::transform(order, form, &original).unwrap();
        let header = Header::new(order, form, &original, transform.row);
        assert_eq!([header.to_bytes(), transform.column].concat(), file);
    }
}

#[test]
fn version_1_indexes_open() {
    for (name, last_record) in [
        ("galois", None),
        ("galois-bijective", None),
        ("lyndon", None),
        ("lyndon-bijective", None),
        ("lines", Some(Label::Line(3))),
        ("fasta", Some(Label::Name(b"two"))),
    ] {
        let bytes = stored(&format!("v1-{name}.idx"));
        let index = open(&bytes);
        assert_eq!(index.locate(b"abra").unwrap()[..3], [0, 7, 12]);
        let place = index.records().and_then(|records| records.place(12));
        assert_eq!(place, last_record.map(|record| (record, 0)));
    }
}

#[test]
fn version_2_and_3_indexes_open() {
    let in_circles = vec![(Label::Name(b"one"), 6), (Label::Name(b"two"), 1)];
    for (name, pattern, places) in [
        ("v2-circular", "GATTACA", in_circles.clone()),
        ("v3-circular", "GATTACA", in_circles),
        ("v3-lines", "cadabra", vec![(Label::Line(1), 4)]),
    ] {
        let bytes = stored(&format!("{name}.idx"));
        let index = open(&bytes);
        let positions = index.locate(pattern.as_bytes()).unwrap();
        let found = positions.into_iter().filter_map(|position| index.records()?.place(position));
        assert_eq!(Vec::from_iter(found), places);
    }
}

#[test]
fn every_cut_and_every_flipped_byte_of_a_wide_file_is_an_error() {
    let file = include_bytes!("data/v3-circular.idx");
    for offset in 0..file.len() {
        let mut flipped = file.to_vec();
        flipped[offset] ^= 4;
        assert!(Index::read(&flipped).is_err() && Index::read(&file[..offset]).is_err());
    }
    // The width and the topology, under a checksum that agrees.
    for (offset, byte) in [(92, 0), (92, 4), (92, 6), (92, 9), (93, 2)] {
        let mut changed = file[..file.len() - 4].to_vec();
        changed[offset] = byte;
        changed.extend(crc32fast::hash(&changed).to_le_bytes());
        assert!(matches!(Index::read(&changed), Err(Error::Damaged(_))), "{offset} {byte}");
    }
}
