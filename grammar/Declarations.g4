// The declarations that both languages share.
parser grammar Declarations;

parameter : PARAM declared=name ASSIGN value=expression;

inputs : INPUT list+=arrival (COMMA list+=arrival)*;

arrival : declared=path (AT time=expression)?;
