/// Large enough that the engine's own stack, whose overflow is a clean exception, runs out first.
const STACK_BYTES: usize = 32 << 20;

fn main() {
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={STACK_BYTES}");
}
