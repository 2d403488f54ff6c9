/* One of each thing that the yacc reader must understand or pass over. */
%{
static const char *closer = "%}"; /* %} */
%}
%require "3.2"
%pure_parser
%name-prefix="calc_"
%define api.value.type {union { int i; }}
%define lr.type ielr
%code requires { struct pair { int a, b; }; }
%param {int *depth} {char *name}
%expect 0

%token END 0 "end of file"
%token <std::map<int, auto (*)() -> int>> NUMBER 300 _("number") NAME
%term ARROW "->"
%left '+' '-'
%binary "->"
%precedence NEGATE
%type <int> sum
%printer { print ($$); } <*> <> sum

%start lines
%%
line: sum '\n' { puts ("}"); putchar ('}'); // }
               }
    | error '\012'
    ;;
lines: %empty | lines line
sum[total] /* a comment before the colon */
    : sum[left] '+' sum[right] { $total = $left + $right; }
    | sum ARROW { enter (); } <int>{ $$ = 1; }[one] "number"
    | '-' sum %prec NEGATE { if (1) <% negate (); %> }
    ; | NAME "==" late
%token late;
unused: NAME { }
%%
Anything at all: ' " { /*
