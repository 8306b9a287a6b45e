//! What a released program wrote opens through the library, and is written the same way again.

use galois_words::bwt::container::{self, Header};
use galois_words::index::{IndexFile, Label, Place};

fn stored(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn version_1_containers_open() {
    for name in ["galois", "galois-bijective", "lyndon", "lyndon-bijective"] {
        let file = stored(&format!("v1-{name}.bwt"));
        let original = container::restore(&file).unwrap();
        assert_eq!(original, b"abracadabra abracadabra");
        let (Header { order, form, .. }, _) = Header::read(&file).unwrap();
        let transform = form.transform(order, &original).unwrap();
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
        let file = IndexFile::read(&bytes).unwrap();
        let positions = file.index.locate(if name == "fasta" { b"ABRA" } else { b"abra" }).unwrap();
        assert_eq!(positions[..3], [0, 7, 12]);
        let place = file.catalog.and_then(|catalog| catalog.place(12));
        assert_eq!(place, last_record.map(|record| Place { record, offset: 0 }));
        let mut again = Vec::new();
        file.write(|parts| std::io::Write::write_all(&mut again, &parts.concat())).unwrap();
        assert_eq!(again, bytes);
    }
}

#[test]
fn version_3_indexes_open() {
    for (name, pattern, places) in [
        ("lines", "cadabra", vec![(Label::Line(1), 4)]),
        ("circular", "GATTACA", vec![(Label::Name(b"one"), 6), (Label::Name(b"two"), 1)]),
    ] {
        let bytes = stored(&format!("v3-{name}.idx"));
        let file = IndexFile::read(&bytes).unwrap();
        let positions = file.index.locate(pattern.as_bytes()).unwrap();
        let found = positions.into_iter().filter_map(|position| file.catalog?.place(position));
        assert_eq!(Vec::from_iter(found.map(|place| (place.record, place.offset))), places);
        let mut again = Vec::new();
        file.write(|parts| std::io::Write::write_all(&mut again, &parts.concat())).unwrap();
        assert_eq!(again, bytes);
    }
}
