#![cfg_attr(fuzzing, no_main)]

lr_fuzz::target!(read_bnf);
