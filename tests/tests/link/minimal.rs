//! The smallest Cortex-M0 embedding, and the counter that the benchmarks measure that chip with.

use smidge_tests::command::{root, smidge};
use smidge_vm::store::contents;
use xtask::arm::{MICROBIT, counter};
use xtask::firmware::{self, Variant};

#[test]
fn the_minimal_embedding_prints_what_c_prints() {
    let elf = firmware::build(&MICROBIT, Variant::Minimal).unwrap();
    let image =
        smidge(["build", "benchmarks/workloads/lists.scm", "--board", "microbit", "-o", "-"]);
    let store: Vec<_> = contents(&image.bytes).collect();
    let expected = std::fs::read_to_string(root().join("benchmarks/workloads/lists.out")).unwrap();
    let (vm, native) =
        (counter::count(&elf, &store).unwrap(), counter::count_native("lists").unwrap());
    assert_eq!((&vm.output, &native.output), (&expected, &expected));
    assert_eq!(counter::count_native("lists").unwrap().instructions, native.instructions);
}
