% Prints the number of each ccg/2 fact that is ill-typed, after consulting the file of facts.
% As in Boxer, categories are worked out from the words up and matched by unification, only S has features,
% a plain s\np is declarative, and punctuation is absorbed a word at a time.
:- op(601, xfx, (/)).
:- op(601, xfx, (\)).

main :- forall((ccg(Number, Tree), \+ type(Tree, _)), (print(Number), nl)).

type(t(Given, Word, Lemma, Tag, Chunk, Entity), X) :- maplist(atom, [Word, Lemma, Tag, Chunk, Entity]), read_as(Given, X).
type(fa(_, L, R), X) :- types(L, R, X/Y, Y).
type(ba(_, L, R), X) :- types(L, R, Y, X\Y).
type(fc(_, L, R), X/Z) :- types(L, R, X/Y, Y/Z).
type(bc(_, L, R), X\Z) :- types(L, R, Y\Z, X\Y).
type(fxc(_, L, R), X\Z) :- types(L, R, X/Y, Y\Z).
type(bxc(_, L, R), X/Z) :- types(L, R, Y/Z, X\Y).
type(gfc(_, N, L, R), Z) :- types(L, R, X/Y, W), composed(N, (/), X, Y, W, Z).
type(gfxc(_, N, L, R), Z) :- types(L, R, X/Y, W), composed(N, (\), X, Y, W, Z).
type(gbc(_, N, L, R), Z) :- types(L, R, W, X\Y), composed(N, (\), X, Y, W, Z).
type(gbxc(_, N, L, R), Z) :- types(L, R, W, X\Y), composed(N, (/), X, Y, W, Z).
type(Term, X) :- Term =.. [Rule, Given, L, R], member(Rule, [fs, bs, fxs, bxs]), types(L, R, _, _), read_as(Given, X).
type(tr(Given, Child), X) :- read_as(Given, X), (X = T/(T\Y) ; X = T\(T/Y)), type(Child, Y).
type(lx(Given, Old, Child), X) :- read_as(Given, X), read_as(Old, Y), type(Child, Y).
type(conj(Given\Given, Given, L, R), X\X) :- read_as(Given, X), types(L, R, _, X).
type(lp(Given, t(_, _, _, _, _, _), R), X) :- read_as(Given, X), type(R, X).
type(rp(Given, L, t(_, _, _, _, _, _)), X) :- read_as(Given, X), type(L, X).
type(ltc(Given, t(_, _, _, _, _, _), R), X) :- read_as(Given, X), type(R, _).
type(rtc(Given, L, t(_, _, _, _, _, _)), X) :- read_as(Given, X), type(L, _).

types(L, R, X, Y) :- once(type(L, X0)), once(type(R, Y0)), X0 = X, Y0 = Y.

composed(1, Slash, X, Y, In, Out) :- !, In =.. [Slash, Y, Z], Out =.. [Slash, X, Z].
composed(N, Slash, X, Y, In, Out) :-
    In =.. [Outer, In1, Z], M is N - 1, composed(M, Slash, X, Y, In1, Out1), Out =.. [Outer, Out1, Z].

read_as(s\np, s:dcl\np) :- !.
read_as(s, s:_) :- !.
read_as(s:Feature, s:Feature) :- !.
read_as(Atom:_, Atom) :- !.
read_as(A/B, X/Y) :- !, read_as(A, X), read_as(B, Y).
read_as(A\B, X\Y) :- !, read_as(A, X), read_as(B, Y).
read_as(Atom, Atom) :- atom(Atom).
