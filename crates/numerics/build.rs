//! Links the system's LAPACK when the `lapack` feature is on.

fn main() {
    println!("cargo::rerun-if-env-changed=BIFURCA_LAPACK");
    if std::env::var_os("CARGO_FEATURE_LAPACK").is_some() {
        let library = std::env::var("BIFURCA_LAPACK").unwrap_or_else(|_| "openblas".to_owned());
        println!("cargo::rustc-link-lib={library}");
    }
}
