(* An NP transform is a symmetry of the hypercube: it permutes the words, takes neighbours to
   neighbours, and keeps distances. *)
From Coq Require Import Lia.
From Boolmatch Require Import Definitions Lists.

Lemma in_words n x : In x (words n) <-> length x = n.
Proof.
  revert x. induction n as [|n IH]; intro x; simpl.
  - destruct x; simpl; intuition discriminate.
  - rewrite in_flat_map. split.
    + intros (y & H%IH & [<-|[<-|[]]]); simpl; congruence.
    + destruct x as [|b y]; [discriminate|]. intros [= H%IH]. exists y. destruct b; simpl; auto.
Qed.

Lemma words_distinct n : NoDup (words n).
Proof.
  induction n as [|n IH]; simpl; [repeat constructor; auto|].
  induction IH; simpl; repeat constructor; auto; simpl; rewrite in_flat_map.
  - intros [[=]|(y & ? & [[= ->]|[[=]|[]]])]. contradiction.
  - intros (y & ? & [[=]|[[= ->]|[]]]). contradiction.
Qed.

Lemma words_length n : length (words n) = 2 ^ n.
Proof.
  induction n as [|n IH]; simpl; [reflexivity|].
  rewrite <- IH. clear IH. induction (words n); simpl; lia.
Qed.

Lemma in_inputs n i : In i (inputs n) <-> i < n.
Proof. unfold inputs. rewrite in_seq. lia. Qed.

Lemma word_ext n (x y : word) :
  length x = n -> length y = n -> (forall i, i < n -> bit x i = bit y i) -> x = y.
Proof. intros <- ? ?. now apply nth_ext with false false. Qed.

Lemma bit_map (h : nat -> bool) l i : i < length l -> bit (map h l) i = h (nth i l 0).
Proof. intro. unfold bit. rewrite nth_indep with (d' := h 0), map_nth; now rewrite ?map_length. Qed.

Lemma flip_length x : forall i, length (flip x i) = length x.
Proof. induction x; intros []; simpl; auto. Qed.

Lemma bit_flip x : forall i j, j < length x -> bit (flip x i) j = xorb (j =? i) (bit x j).
Proof.
  unfold bit. induction x as [|a x IH]; intros [|i] [|j] bound; simpl in bound; try lia;
    cbn [flip nth Nat.eqb]; rewrite ?xorb_false_l; auto with arith.
Qed.

Lemma hamming_symmetric n x y : hamming n x y = hamming n y x.
Proof. unfold hamming, count. f_equal. apply filter_ext. intro. apply xorb_comm. Qed.

Section Transform.
Context {n pi} (neg : nat -> bool) (permutes : Permutation pi (inputs n)).
Notation T := (transform pi neg).
Notation source j := (nth j pi 0).

Lemma pi_length : length pi = n.
Proof. rewrite permutes. apply seq_length. Qed.

Lemma sources : Permutation (map (fun j => source j) (inputs n)) (inputs n).
Proof. transitivity pi; [|assumption]. unfold inputs. now rewrite <- pi_length, all_nth. Qed.

Lemma source_bound j : j < n -> source j < n.
Proof. intro. apply in_inputs. rewrite <- permutes. apply nth_In. now rewrite pi_length. Qed.

Lemma source_eqb i j : i < n -> j < n -> (source i =? source j) = (i =? j).
Proof.
  intros. apply eq_true_iff_eq. rewrite !Nat.eqb_eq. split; [|congruence].
  apply NoDup_nth; rewrite ?pi_length; auto. rewrite permutes. apply seq_NoDup.
Qed.

Lemma transform_length x : length (T x) = n.
Proof. unfold transform. rewrite map_length. apply pi_length. Qed.

Lemma bit_transform x j : j < n -> bit (T x) j = xorb (neg (source j)) (bit x (source j)).
Proof. intro. unfold transform. rewrite bit_map; now rewrite ?pi_length. Qed.

Lemma transform_flip x j : length x = n -> j < n -> flip (T x) j = T (flip x (source j)).
Proof.
  intros width ?. apply (word_ext n); rewrite ?flip_length; try apply transform_length. intros i ?.
  rewrite bit_flip, !bit_transform, bit_flip, source_eqb
    by (rewrite ?transform_length, ?width; auto using source_bound).
  now destruct (i =? j), (neg _), (bit x _).
Qed.

Lemma transform_hamming x y : hamming n (T x) (T y) = hamming n x y.
Proof.
  symmetry. apply (count_image _ _ _ _ _ sources). intros j ?%in_inputs.
  rewrite !bit_transform by assumption. now destruct (neg _), (bit x _), (bit y _).
Qed.

Lemma transform_injective x y : length x = n -> length y = n -> T x = T y -> x = y.
Proof.
  intros ? ? same. apply (word_ext n); auto. intros i known%in_inputs.
  rewrite <- permutes in known. apply (ext_in_map same) in known.
  now destruct (neg i), (bit x i), (bit y i).
Qed.

Lemma transform_words : Permutation (map T (words n)) (words n).
Proof.
  apply NoDup_Permutation_bis.
  - generalize (fun x => proj1 (in_words n x)).
    induction (words_distinct n) as [|x l fresh _ IH]; intro lengths; simpl in *; constructor; auto.
    intros (y & same & ?)%in_map_iff. apply transform_injective in same; auto. congruence.
  - now rewrite map_length.
  - intros y (x & <- & _)%in_map_iff. apply in_words, transform_length.
Qed.

End Transform.
