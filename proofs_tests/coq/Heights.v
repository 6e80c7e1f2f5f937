(* How arithmetic lengthens a fraction. Lengths are counted in digits to some base. *)

From Coq Require Import ZArith Reals Lia Lra.
Require Import Statement Short.
Open Scope Z_scope.

(* A bound on the input's numbers, and one on its size. Each lemma takes them without saying so. *)
Class Scale := { base : Z; S : Z; is_a_base : 2 <= base; is_a_size : 1 <= S }.

(* x is a whole multiple of 1/d, and n digits are enough for that multiple and for d. *)
Definition over `{Scale} (d n : Z) (x : R) : Prop :=
  0 < d <= base ^ n /\ exists a : Z, Z.abs a <= base ^ n /\ x = (IZR a / IZR d)%R.

Definition short `{Scale} (n : Z) (x : R) : Prop := exists d, over d n x.

Lemma short_is_a_height `{Scale} n x : short n x <-> has_height (base ^ n) x.
Proof. unfold short, over, has_height. firstorder. Qed.

Lemma over_has_digits `{Scale} {d n x} : over d n x -> 0 <= n.
Proof. intros [? _]. destruct (Z_lt_le_dec n 0); [rewrite Z.pow_neg_r in * |]; lia. Qed.

Lemma over_longer `{Scale} {d n x} m : over d n x -> n <= m -> over d m x.
Proof.
  intros (? & a & ? & ?) ?. pose proof is_a_base.
  assert (base ^ n <= base ^ m) by (apply Z.pow_le_mono_r; lia).
  split; [| exists a; split]; (assumption || lia).
Qed.

Lemma over_zero `{Scale} {d n x} : over d n x -> over d n 0.
Proof. intros [? _]. split; [| exists 0; split]; (lia || lra). Qed.

Lemma over_one `{Scale} {d n x} : over d n x -> over d n 1.
Proof. intros [? _]. split; [| exists d; split]; try lia. field. apply not_0_IZR. lia. Qed.

Lemma over_opp `{Scale} {d n x} : over d n x -> over d n (- x).
Proof.
  intros (? & a & ? & ->). split; [| exists (- a); split]; try lia. rewrite opp_IZR. lra.
Qed.

(* A sum keeps a common denominator, and gains a digit at most. *)
Lemma over_plus `{Scale} {d n x y} : over d n x -> over d n y -> over d (n + 1) (x + y).
Proof.
  intros X (_ & b & ? & ->). pose proof (over_has_digits X). destruct X as (? & a & ? & ->).
  unfold over. rewrite Z.pow_add_r, Z.pow_1_r by lia. pose proof is_a_base.
  split; [| exists (a + b); split]; try nia. rewrite plus_IZR. lra.
Qed.

Lemma over_times `{Scale} {d e n m x y} : over d n x -> over e m y -> over (d * e) (n + m) (x * y).
Proof.
  intros X Y. pose proof (over_has_digits X). pose proof (over_has_digits Y).
  destruct X as (? & a & ? & ->), Y as (? & b & ? & ->). unfold over. rewrite Z.pow_add_r by lia.
  split; [nia | exists (a * b); split].
  - rewrite Z.abs_mul. apply Z.mul_le_mono_nonneg; lia.
  - rewrite !mult_IZR. field. split; apply not_0_IZR; lia.
Qed.

Lemma short_longer `{Scale} n m x : short n x -> n <= m -> short m x.
Proof. intros [d X] ?. exists d. now apply (over_longer _ X). Qed.

Lemma one_is_whole `{Scale} : over 1 0 1.
Proof. split; [| exists 1; split]; (lia || lra). Qed.

Lemma short_one `{Scale} : short 0 1.
Proof. exists 1. exact one_is_whole. Qed.

Lemma short_zero `{Scale} : short 0 0.
Proof. exists 1. exact (over_zero one_is_whole). Qed.

Lemma short_times `{Scale} n m x y : short n x -> short m y -> short (n + m) (x * y).
Proof. intros [d X] [e Y]. eexists. exact (over_times X Y). Qed.

Lemma short_plus `{Scale} n m x y : short n x -> short m y -> short (n + m + 1) (x + y).
Proof.
  intros [d X] [e Y]. replace (x + y)%R with (x * 1 + 1 * y)%R by ring.
  eexists. exact (over_plus (over_times X (over_one Y)) (over_times (over_one X) Y)).
Qed.

Lemma short_minus `{Scale} n m x y : short n x -> short m y -> short (n + m + 1) (x - y).
Proof. intros X [e Y]. apply short_plus; [| exists e; apply over_opp]; assumption. Qed.

Lemma short_inverse `{Scale} n x : short n x -> short n (/ x).
Proof.
  intros [d X]. pose proof (over_zero X). destruct X as (? & a & ? & ->). rewrite Rinv_div.
  destruct (Z.lt_total a 0) as [? | [-> | ?]].
  - exists (- a). split; [| exists (- d); split]; try lia.
    rewrite !opp_IZR. field. apply not_0_IZR. lia.
  - exists d. unfold Rdiv. now rewrite Rinv_0, Rmult_0_r.
  - exists a. split; [| exists d; split]; (lia || lra).
Qed.

Lemma short_quotient `{Scale} n m x y : short n x -> short m y -> short (n + m) (x / y).
Proof. intros. now apply short_times, short_inverse. Qed.

Lemma short_either `{Scale} n m (test : bool) x y :
  short n x -> short m y -> short (Z.max n m) (if test then x else y).
Proof. intros. destruct test; (eapply short_longer; [eassumption | lia]). Qed.
