%token int PLUS END
%%
sum: sum '+' int { } | int { } | "*/" | '"' | '\\' | '\n' | "/*??/" | PLUS | END ;
