/* No lexer, rules that report their numbers, and recovery by the error token. */
%token NUMBER
%left '+'
%%
lines : %empty | lines line ;
line  : sum ';' { } | error ';' { } ;
sum   : sum '+' sum { } | NUMBER { } ;
