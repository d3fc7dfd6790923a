// The expressions that programs, models and queries share.
parser grammar Expressions;

loneExpression : value=expression EOF;

expression : choice=conditional | run=operation;

conditional : IF condition=expression THEN yes=expression ELSE no=expression;

// A run of operators is read flat, and then grouped by Go's precedence:
//   * / %    + -    == != < <= > >=    &&    ||
operation
    : signs+=(NOT | MINUS)* operand=atom
      ( operator=( TIMES | DIVIDE | MODULO | PLUS | MINUS
                 | EQUAL | NOT_EQUAL | LESS | LESS_EQ | GREATER | GREATER_EQ
                 | AND | OR )
        rest=expression
      )?
    ;

atom
    : literal=(INT | FLOAT | QUANTITY | PERCENTAGE | TEXT | TRUE | FALSE)
    | LPAREN inner=expression? RPAREN
    | named=term
    ;

// x, f[s](a) and p.x; also Ozone's p.e, whose e is any atom.
term : head=name (DOT member=atom | applied=call)?;

call : (LBRACKET statics=arguments? RBRACKET)? LPAREN values=arguments? RPAREN;

arguments : list+=argument (COMMA list+=argument)*;

argument
    : spread=loop body=arguments RBRACE
    | value=expression (ASSIGN named=expression)?   // before `=`, a plain name
    ;

loop : FOR index=NAME IN low=expression DOTS high=expression LBRACE;

path : parts+=name (DOT parts+=name)*;

name : word=NAME splices+=splice*;

splice : DOLLAR (word=NAME | LPAREN low=expression (DOTS high=expression)? RPAREN);
