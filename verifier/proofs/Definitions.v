(* The terms of Zhang et al., "Enhanced Fast Boolean Matching based on Sensitivity Signatures
   Pruning". This file and Theorems.v are all that one must read: Coq checks the rest. *)
From Coq Require Export Bool List PeanoNat Permutation.
From Coq Require QArith_base.
Export ListNotations.

Definition count {A} (test : A -> bool) (l : list A) := length (filter test l).
Definition sum {A} (value : A -> nat) (l : list A) := list_sum (map value l).
Definition equal (a b : list nat) := if list_eq_dec Nat.eq_dec a b then true else false.

(* A rational, which is 0 if b is. *)
Definition ratio (a b : nat) :=
  let exactly k := QArith_base.inject_Z (BinInt.Z.of_nat k) in
  QArith_base.Qdiv (exactly a) (exactly b).

Fixpoint sum_over_pairs {A} (value : A -> A -> nat) (l : list A) :=
  match l with [] => 0 | x :: rest => sum (value x) rest + sum_over_pairs value rest end.

Fixpoint insert (a : nat) (l : list nat) :=
  match l with [] => [a] | b :: rest => if b <=? a then a :: l else b :: insert a rest end.
Definition descending := fold_right insert [].

(** Words and functions. Inputs count from 0. *)

Definition word := list bool.
Definition function := word -> bool.
Definition bit (x : word) (i : nat) := nth i x false.
Definition complement (f : function) : function := fun x => negb (f x).

(* The paper's x^i. *)
Fixpoint flip (x : word) (i : nat) : word :=
  match x, i with [], _ => [] | a :: y, 0 => negb a :: y | a :: y, S j => a :: flip y j end.

(* {0,1}^n, in the order of a truth table. *)
Fixpoint words (n : nat) : list word :=
  match n with 0 => [[]] | S m => flat_map (fun x => [false :: x; true :: x]) (words m) end.

(* The paper's superscripts: 0, 1 and none. *)
Inductive side := Zero | One | Both.
Definition opposite (b : side) := match b with Zero => One | One => Zero | Both => Both end.
Definition side_after (b : side) (negated : bool) := if negated then opposite b else b.

Record graph := { vertices : list word; adjacent : word -> word -> bool }.
Definition edges (G : graph) := sum_over_pairs (fun x y => Nat.b2n (adjacent G x y)) (vertices G).

(* Bi takes the vertices of G to those of H, each once, and keeps edges and non-edges. *)
Definition isomorphic (G H : graph) := exists Bi : word -> word,
  NoDup (vertices H) /\ Permutation (map Bi (vertices G)) (vertices H) /\
  forall x y, In x (vertices G) -> In y (vertices G) -> adjacent H (Bi x) (Bi y) = adjacent G x y.

Section Width.
Variable n : nat.

Definition inputs := seq 0 n.
Definition hamming (x y : word) := count (fun i => xorb (bit x i) (bit y i)) inputs.

(** NP transforms and equivalence. *)

(* pi((not)x): negate the inputs that neg picks, and list them in the order pi. *)
Definition transform (pi : list nat) (neg : nat -> bool) (x : word) : word :=
  map (fun i => xorb (neg i) (bit x i)) pi.

Definition matches_by pi neg (negated : bool) (f g : function) :=
  Permutation pi inputs /\
  forall x, length x = n -> f (transform pi neg x) = if negated then negb (g x) else g x.

Definition matches negated f g := exists pi neg, matches_by pi neg negated f g.
Definition PN_equivalent f g := matches false f g.
Definition NPN_equivalent f g := exists negated, matches negated f g.

(** Signatures, each on a side b. *)

Definition points (f : function) (b : side) :=
  filter (fun x => match b with Zero => negb (f x) | One => f x | Both => true end) (words n).
Definition minterms f := length (points f One).

Definition local_sensitivity (f : function) x := count (fun i => xorb (f x) (f (flip x i))) inputs.
Definition sensitivity f b := list_max (map (local_sensitivity f) (points f b)).
Definition OSV f b := descending (map (local_sensitivity f) (points f b)).
Definition average_sensitivity f b :=
  ratio (sum (local_sensitivity f) (points f b)) (length (points f b)).

(* The K-sensitivity domain and graph. *)
Definition SD f b K := filter (fun x => local_sensitivity f x =? K) (points f b).
Definition SG f b K := {| vertices := SD f b K; adjacent x y := hamming x y =? 1 |}.

(* The paper leaves the divisor of AH open. We take the mean over unordered pairs. *)
Definition hamming_sum f b K := sum_over_pairs hamming (SD f b K).
Definition AH f b K := ratio (hamming_sum f b K) (sum_over_pairs (fun _ _ => 1) (SD f b K)).

(** Phases 1 to 3 as boolmatch runs them. Each keeps the output polarities under which f and g
    may still match: false for the same output, and true for the negated one. *)

Definition histogram f b := map (fun K => length (SD f b K)) (seq 0 (S n)).
Definition domain_signature f b K := [length (SD f b K); edges (SG f b K); hamming_sum f b K].

(* Each K whose domain is not empty, from the highest down. *)
Definition levels f b := filter (fun K => 0 <? length (SD f b K)) (rev (seq 0 (S n))).

Definition phase1 f g := filter (fun negated : bool =>
  minterms f =? if negated then 2 ^ n - minterms g else minterms g).

Definition phase2 f g := filter (fun negated : bool =>
  forallb (fun b => equal (histogram f b) (histogram g (side_after b negated))) [One; Zero]).

Definition phase3 maxIter f g := filter (fun negated : bool =>
  forallb (fun b =>
    forallb (fun K => equal (domain_signature f b K) (domain_signature g (side_after b negated) K))
            (firstn maxIter (levels f b)))
          [One; Zero; Both]).

(* The pair is rejected if none is left. *)
Definition phases maxIter f g possible := phase3 maxIter f g (phase2 f g (phase1 f g possible)).

(** Algorithms 2 to 4 as the paper prints them, up to phase 3. True stands for "return False". *)

Definition algorithm2_rejects f g b :=
  negb (sensitivity f b =? sensitivity g b)
  || negb (QArith_base.Qeq_bool (average_sensitivity f b) (average_sensitivity g b))
  || negb (equal (OSV f b) (OSV g b)).

Definition algorithm3_rejects maxIter f g b :=
  existsb (fun K => negb (edges (SG f b K) =? edges (SG g b K))
                    || negb (QArith_base.Qeq_bool (AH f b K) (AH g b K)))
          (firstn maxIter (levels f b)).

Definition algorithm4_rejects maxIter f g :=
  let b := if minterms f <? minterms (complement f) then One else Zero in
  negb (minterms f =? minterms g) && negb (minterms f =? minterms (complement g))
  || algorithm2_rejects f g b || algorithm2_rejects f g Both
  || algorithm3_rejects maxIter f g b || algorithm3_rejects maxIter f g Both.

End Width.
