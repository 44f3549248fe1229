(* Counts, sums and sorted vectors do not depend on the order of a list. *)
From Coq Require Import Lia.
From Boolmatch Require Import Definitions.

Lemma all_nth l : map (fun j => nth j l 0) (seq 0 (length l)) = l.
Proof. induction l; [reflexivity|]. simpl. f_equal. now rewrite <- seq_shift, map_map. Qed.

Lemma filter_map {A B} (h : A -> B) test l :
  filter test (map h l) = map h (filter (fun x => test (h x)) l).
Proof. induction l as [|x l IH]; simpl; [|rewrite IH; destruct (test (h x))]; reflexivity. Qed.

Lemma filter_permuted {A} (test : A -> bool) l m :
  Permutation l m -> Permutation (filter test l) (filter test m).
Proof.
  induction 1 as [|x|x y|]; simpl; [|destruct (test x)|destruct (test x), (test y)|];
    eauto using Permutation.
Qed.

(* If h takes l to m, it takes a part of l to the like part of m. *)
Lemma filter_image {A B} (h : A -> B) p q l m :
  Permutation (map h l) m -> (forall x, In x l -> q (h x) = p x) ->
  Permutation (map h (filter p l)) (filter q m).
Proof.
  intros image agree. rewrite <- (filter_ext_in _ _ _ agree), <- filter_map.
  now apply filter_permuted.
Qed.

Lemma length_image {A B} (h : A -> B) l m : Permutation (map h l) m -> length m = length l.
Proof. intros <-. apply map_length. Qed.

Lemma count_image {A B} (h : A -> B) p q l m :
  Permutation (map h l) m -> (forall x, In x l -> q (h x) = p x) -> count q m = count p l.
Proof. intros. now apply (length_image h), filter_image. Qed.

Lemma count_negb {A} (test : A -> bool) l :
  count (fun x => negb (test x)) l + count test l = length l.
Proof. unfold count. induction l as [|x l]; simpl; [|destruct (test x); simpl]; lia. Qed.

Lemma fold_permuted {A B} (step : A -> B -> B) start l m :
  (forall a b r, step a (step b r) = step b (step a r)) ->
  Permutation l m -> fold_right step start l = fold_right step start m.
Proof. intro commutes. induction 1; simpl; congruence. Qed.

Lemma sum_permuted l m : Permutation l m -> list_sum l = list_sum m.
Proof. apply fold_permuted. lia. Qed.

Lemma max_permuted l m : Permutation l m -> list_max l = list_max m.
Proof. apply fold_permuted. lia. Qed.

Lemma descending_permuted l m : Permutation l m -> descending l = descending m.
Proof.
  apply fold_permuted. intros a b r.
  induction r; simpl;
    repeat match goal with |- context [?u <=? ?v] => destruct (Nat.leb_spec u v); simpl end;
    try lia; try congruence; now replace a with b by lia.
Qed.

Lemma pairs_image {A B} (h : A -> B) v w l m :
  Permutation (map h l) m -> (forall x y, w x y = w y x) -> (forall x y, w (h x) (h y) = v x y) ->
  sum_over_pairs w m = sum_over_pairs v l.
Proof.
  intros image symmetric agree. transitivity (sum_over_pairs w (map h l)).
  - induction image as [|x ? ? rest|x y|]; simpl; unfold sum; simpl; try congruence.
    + rewrite (sum_permuted _ _ (Permutation_map (w x) rest)). congruence.
    + rewrite (symmetric x y). lia.
  - clear image. induction l as [|x l IH]; simpl; [reflexivity|].
    unfold sum. now rewrite IH, map_map, (map_ext _ _ (agree x)).
Qed.

Lemma equal_refl l : equal l l = true.
Proof. unfold equal. now destruct list_eq_dec. Qed.
