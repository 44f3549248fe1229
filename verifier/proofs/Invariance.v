(* If f matches g, the transform takes each domain of g to that of f, on the opposite side where
   the output is negated. Every signature follows, and so do the phases. *)
From Boolmatch Require Import Definitions Lists Hypercube.

Section Match.
Context {n pi neg negated f g} (wired : matches_by n pi neg negated f g).
Notation T := (transform pi neg).
Notation after b := (side_after b negated).
Let permutes := proj1 wired.
Let agree := proj2 wired.

Lemma same_local_sensitivity x :
  length x = n -> local_sensitivity n f (T x) = local_sensitivity n g x.
Proof.
  intro. symmetry. apply (count_image _ _ _ _ _ (sources permutes)). intros j ?%in_inputs.
  rewrite (transform_flip neg permutes), !agree by now rewrite ?flip_length.
  now destruct negated, (g x), (g (flip _ _)).
Qed.

Lemma same_points b : Permutation (map T (points n g (after b))) (points n f b).
Proof.
  apply filter_image; [apply (transform_words neg permutes)|]. intros x ?%in_words.
  rewrite agree by assumption. destruct negated, b; simpl; now destruct (g x).
Qed.

Lemma same_on_points b x :
  In x (points n g b) -> local_sensitivity n f (T x) = local_sensitivity n g x.
Proof. intros [?%in_words _]%filter_In. now apply same_local_sensitivity. Qed.

Lemma same_values b : Permutation (map (local_sensitivity n f) (points n f b))
                                  (map (local_sensitivity n g) (points n g (after b))).
Proof. now rewrite <- same_points, map_map, (map_ext_in _ _ _ (same_on_points _)). Qed.

Lemma same_domain b K : Permutation (map T (SD n g (after b) K)) (SD n f b K).
Proof. apply filter_image; [apply same_points|]. now intros x ->%same_on_points. Qed.

Lemma same_sensitivity b : sensitivity n f b = sensitivity n g (after b).
Proof. apply max_permuted, same_values. Qed.

Lemma same_OSV b : OSV n f b = OSV n g (after b).
Proof. apply descending_permuted, same_values. Qed.

Lemma same_average b : average_sensitivity n f b = average_sensitivity n g (after b).
Proof.
  unfold average_sensitivity, sum.
  now rewrite (sum_permuted _ _ (same_values b)), (length_image _ _ _ (same_points b)).
Qed.

Lemma same_graph b K : isomorphic (SG n g (after b) K) (SG n f b K).
Proof.
  exists T. repeat split; simpl.
  - apply NoDup_filter, NoDup_filter, words_distinct.
  - apply same_domain.
  - intros. now rewrite (transform_hamming neg permutes).
Qed.

Lemma same_size b K : length (SD n f b K) = length (SD n g (after b) K).
Proof. apply (length_image T), same_domain. Qed.

(* Edges, distances and pairs are each counted by some weight on the distance. *)
Lemma same_pairs (weight : nat -> nat) b K :
  sum_over_pairs (fun x y => weight (hamming n x y)) (SD n f b K) =
  sum_over_pairs (fun x y => weight (hamming n x y)) (SD n g (after b) K).
Proof.
  apply (pairs_image T); [apply same_domain| |]; intros; f_equal.
  - apply hamming_symmetric.
  - apply (transform_hamming neg permutes).
Qed.

Lemma same_edges b K : edges (SG n f b K) = edges (SG n g (after b) K).
Proof. apply (same_pairs (fun d => Nat.b2n (d =? 1))). Qed.

Lemma same_hamming_sum b K : hamming_sum n f b K = hamming_sum n g (after b) K.
Proof. apply (same_pairs (fun d => d)). Qed.

Lemma same_AH b K : AH n f b K = AH n g (after b) K.
Proof. unfold AH. now rewrite same_hamming_sum, (same_pairs (fun _ => 1)). Qed.

Lemma phase1_keeps possible : In negated possible -> In negated (phase1 n f g possible).
Proof.
  intro. apply filter_In. split; [assumption|]. apply Nat.eqb_eq.
  unfold minterms. rewrite (length_image _ _ _ (same_points One)).
  case negated; [|reflexivity].
  rewrite <- words_length, <- (count_negb g (words n)). symmetry. apply Nat.add_sub.
Qed.

Lemma phase2_keeps possible : In negated possible -> In negated (phase2 n f g possible).
Proof.
  intro. apply filter_In. split; [assumption|]. apply forallb_forall. intros b _.
  unfold histogram. rewrite (map_ext _ _ (same_size b)). apply equal_refl.
Qed.

Lemma phase3_keeps maxIter possible :
  In negated possible -> In negated (phase3 n maxIter f g possible).
Proof.
  intro. apply filter_In. split; [assumption|].
  apply forallb_forall. intros b _. apply forallb_forall. intros K _.
  unfold domain_signature. rewrite same_size, same_edges, same_hamming_sum. apply equal_refl.
Qed.

End Match.

Lemma complement_local n f x : local_sensitivity n (complement f) x = local_sensitivity n f x.
Proof.
  unfold local_sensitivity, count. f_equal. apply filter_ext. intro. apply xorb_negb_negb.
Qed.

Lemma complement_points n f b : points n (complement f) b = points n f (opposite b).
Proof. apply filter_ext. intro x. unfold complement. now destruct b, (f x). Qed.

Lemma complement_domain n f b K : SD n (complement f) b K = SD n f (opposite b) K.
Proof.
  unfold SD. rewrite complement_points. apply filter_ext. intro. now rewrite complement_local.
Qed.
