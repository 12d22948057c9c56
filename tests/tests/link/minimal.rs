//! The smallest Cortex-M0 embedding, and the counter that the benchmarks measure that chip with.

use smidge_tests::command::{root, smidge};
use smidge_vm::store::contents;
use xtask::arm::{MICROBIT, counter};
use xtask::firmware::{self, Variant};

#[test]
fn the_minimal_embedding_runs_a_workload_in_the_same_count_each_time() {
    let elf = firmware::build(&MICROBIT, Variant::Minimal).unwrap();
    let image =
        smidge(["build", "benchmarks/workloads/lists.scm", "--board", "microbit", "-o", "-"]);
    let store: Vec<_> = contents(&image.bytes).collect();
    let expected = std::fs::read_to_string(root().join("benchmarks/workloads/lists.out")).unwrap();
    let [first, second] = [(); 2].map(|()| counter::count(&MICROBIT, &elf, &store).unwrap());
    assert_eq!(first.output, expected);
    assert_eq!(first.instructions, second.instructions);
}
