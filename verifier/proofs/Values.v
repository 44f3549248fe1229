(* Runs the definitions on truth tables, for check.py to compare with the program. *)
From Coq Require Export NArith.
From Coq Require Import QArith_base.
From Boolmatch Require Export Definitions.
Close Scope Q_scope.

(* Bit i of a table is the value at the word whose little-endian code is i. *)
Definition code (x : word) := fold_right (fun b rest => N.b2n b + N.double rest)%N 0%N x.

(* A tree of cofactors, which is built once for a table. *)
Fixpoint cofactors n (table point weight : N) : function :=
  match n with
  | 0 => let value := N.testbit table point in fun _ => value
  | S m => let low := cofactors m table point (N.double weight) in
           let high := cofactors m table (point + weight)%N (N.double weight) in
           fun x => match x with [] => false | a :: y => if a then high y else low y end
  end.
Definition of_table n table := cofactors n table 0%N 1%N.
Definition fraction (q : Q) := (Qnum q, Zpos (Qden q)).

Definition signatures n table :=
  let f := of_table n table in
  (minterms n f, map (local_sensitivity n f) (words n),
   map (fun b => (sensitivity n f b, fraction (average_sensitivity n f b), OSV n f b,
                  histogram n f b,
                  map (fun K => (K, domain_signature n f b K, fraction (AH n f b K)))
                      (levels n f b)))
       [Zero; One; Both]).

(* The phase that rejects the pair, or 0. *)
Definition rejecting_phase n maxIter f_table g_table possible :=
  let (f, g) := (of_table n f_table, of_table n g_table) in
  if phase1 n f g possible then 1
  else if phase2 n f g (phase1 n f g possible) then 2
  else if phases n maxIter f g possible then 3 else 0.

(* The table of f(pi((not)x)), with the inputs in negs negated. *)
Definition transformed n pi negs table :=
  code (map (fun x => of_table n table (transform pi (fun i => existsb (Nat.eqb i) negs) x))
            (words n)).

(* How many ordered pairs within these classes of tables Algorithm 4 rejects. *)
Definition rejected_as_printed n maxIter (classes : list (list N)) :=
  count (fun '(f, g) => algorithm4_rejects n maxIter (of_table n f) (of_table n g))
        (flat_map (fun tables => list_prod tables tables) classes).
