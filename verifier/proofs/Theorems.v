(* The paper's claims under its own names, for every number of inputs n, every side b and
   every K. *)
From Boolmatch Require Import Definitions Invariance.

Lemma Lemma_1 n pi neg f g x :
  matches_by n pi neg false f g -> length x = n ->
  local_sensitivity n f (transform pi neg x) = local_sensitivity n g x.
Proof. intro wired. apply (same_local_sensitivity wired). Qed.

Theorem Theorem_1 n f g b : PN_equivalent n f g -> sensitivity n f b = sensitivity n g b.
Proof. intros (pi & neg & wired). apply (same_sensitivity wired). Qed.

Theorem Theorem_2 n f g b : PN_equivalent n f g -> OSV n f b = OSV n g b.
Proof. intros (pi & neg & wired). apply (same_OSV wired). Qed.

Corollary Corollary_1 n f g b :
  PN_equivalent n f g -> average_sensitivity n f b = average_sensitivity n g b.
Proof. intros (pi & neg & wired). apply (same_average wired). Qed.

Theorem Theorem_3 n f g b K : PN_equivalent n f g -> isomorphic (SG n g b K) (SG n f b K).
Proof. intros (pi & neg & wired). apply (same_graph wired). Qed.

Corollary Corollary_2 n f g b K : PN_equivalent n f g -> edges (SG n f b K) = edges (SG n g b K).
Proof. intros (pi & neg & wired). apply (same_edges wired). Qed.

(* With the sum and the size, it holds for any other divisor that depends on n and the size. *)
Corollary Corollary_3 n f g b K :
  PN_equivalent n f g ->
  AH n f b K = AH n g b K /\
  hamming_sum n f b K = hamming_sum n g b K /\ length (SD n f b K) = length (SD n g b K).
Proof.
  intros (pi & neg & wired).
  exact (conj (same_AH wired b K) (conj (same_hamming_sum wired b K) (same_size wired b K))).
Qed.

(** Beyond the paper. *)

Theorem negation_trades_sides n f b K :
  sensitivity n (complement f) b = sensitivity n f (opposite b) /\
  OSV n (complement f) b = OSV n f (opposite b) /\
  average_sensitivity n (complement f) b = average_sensitivity n f (opposite b) /\
  SG n (complement f) b K = SG n f (opposite b) K /\
  AH n (complement f) b K = AH n f (opposite b) K.
Proof.
  unfold sensitivity, OSV, average_sensitivity, SG, AH, hamming_sum, sum.
  now rewrite complement_domain, complement_points, (map_ext _ _ (complement_local n f)).
Qed.

(* NPN matching starts with both polarities, and NP and P matching with false alone. *)
Theorem phases_keep_the_polarity n maxIter f g negated possible :
  matches n negated f g -> In negated possible -> In negated (phases n maxIter f g possible).
Proof.
  intros (pi & neg & wired) ?.
  now apply (phase3_keeps wired), (phase2_keeps wired), (phase1_keeps wired).
Qed.

Theorem phases_reject_no_equivalent_pair n maxIter f g :
  NPN_equivalent n f g -> phases n maxIter f g [false; true] <> [].
Proof.
  intros (negated & matched) none. apply (@in_nil _ negated). rewrite <- none.
  apply phases_keep_the_polarity; [assumption|]. destruct negated; simpl; auto.
Qed.

Theorem Algorithm_4_rejects_an_equivalent_pair :
  let nor x := negb (bit x 0 || bit x 1) in
  let nand x := negb (bit x 0 && bit x 1) in
  NPN_equivalent 2 nor nand /\ forall maxIter, algorithm4_rejects 2 maxIter nor nand = true.
Proof.
  split; [|reflexivity]. exists true, [0; 1], (fun _ => true). split; [reflexivity|].
  now intros [|[] [|[] []]].
Qed.
