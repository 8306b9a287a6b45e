//! The four inverses that walk from row to row, against libsais's, which is given 16 stored rows. Ours are given none.

use std::cell::RefCell;
use std::hint::black_box;

use galois_words::Method;
use galois_words::Order::{Alternating, Lexicographic};
use galois_words::bwt::{self, Form};
use libsais::BwtConstruction;

use crate::common;

pub fn table() {
    println!(
        "| input | MiB | libsais, ns/byte | Lyndon | Galois | Lyndon, bijective | Galois, bijective |"
    );
    println!("| --- |{}", " ---: |".repeat(6));
    measure("HTML", common::real_text);
    measure("random DNA", |length| common::random(b"ACGT", length));
}

fn measure(name: &str, build: fn(usize) -> Vec<u8>) {
    let sizes = common::setting("GALOIS_BENCH_MIB").map_or(vec![8, 25, 80, 256], |size| vec![size]);
    for mebibytes in sizes.into_iter().filter(|_| common::is_selected(name)) {
        let text = build(mebibytes << 20);
        let rate = (text.len() / 16).next_power_of_two() as i32;
        let forward = || {
            let construction =
                BwtConstruction::for_text(&text).with_owned_temporary_array_buffer32();
            construction.single_threaded().with_aux_indices(rate.into()).run().unwrap()
        };
        // Its inverse consumes the transform, which cannot be cloned.
        let copies = RefCell::new(Vec::from_iter((0..common::rounds()).map(|_| forward())));
        let orders = [Lexicographic, Alternating];
        let plain = orders.map(|order| bwt::transform(order, Form::Plain, &text).unwrap());
        let bijective =
            orders.map(|order| bwt::transform(order, Form::Bijective, &text).unwrap().column);
        let check = |restored: &[u8]| {
            assert!(black_box(restored) == text, "an inverse is wrong");
            restored.len()
        };
        let walk = |at: usize, form, column: &[u8], row| {
            let restored = common::by(Method::Sort).invert(orders[at], form, column, row);
            check(&restored.unwrap().into_vec().unwrap())
        };
        let invert = |at: usize| walk(at, Form::Plain, &plain[at].column, plain[at].row);
        let bijective_invert = |at: usize| walk(at, Form::Bijective, &bijective[at], 0);
        let [libsais, ours @ ..] = common::race([
            &|| {
                let inverse = copies.borrow_mut().pop().unwrap().unbwt();
                check(inverse.single_threaded().run().unwrap().as_slice())
            },
            &|| invert(0),
            &|| invert(1),
            &|| bijective_invert(0),
            &|| bijective_invert(1),
        ]);
        let ratios = ours.map(|seconds| format!("{:.2} ×", seconds / libsais)).join(" | ");
        println!("| {name} | {mebibytes} | {:.1} | {ratios} |", libsais * 1e9 / text.len() as f64);
    }
}
