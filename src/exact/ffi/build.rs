//! The build script: compiles the C++ `catch` that stands between the solvers and Rust.

fn main() {
    println!("cargo::rerun-if-changed=src/exact/ffi/catch.cpp");
    #[cfg(any(feature = "cbc", feature = "sat"))]
    cc::Build::new()
        .cpp(true)
        // Without this, MSVC assumes that a C function throws nothing.
        .flag_if_supported("/EHsc-")
        .file("src/exact/ffi/catch.cpp")
        .compile("domination_catch");
}
