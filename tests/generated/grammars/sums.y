%token NUMBER
%left '+'
%%
sum : sum '+' sum { add(); } | '(' sum ')' | NUMBER { number(); } ;
