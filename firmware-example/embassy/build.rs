fn main() -> Result<(), lr_compile::Error> {
    println!("cargo::rustc-link-arg-bins=--nmagic");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    lr_compile::Build::new("blinker.lr").commands().generate()
}
