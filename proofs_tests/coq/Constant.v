(* Ties the statement's c and wallis to the library's fact, exp, sqrt and PI. *)

From Coq Require Import FunctionalExtensionality.
Require Import Statement Base.
Require Wallis.

(* Both recursions stop at 0, and otherwise step down by 1. *)
Lemma at_most_zero j : (j <= 0)%Z -> (IZR j <=? 0) = true.
Proof. intro. now apply le'is, IZR_le. Qed.

Lemma above_zero n : (IZR (Z.of_nat (S n)) <=? 0) = false.
Proof. apply so'no. intros H%le'yes%le_IZR. lia. Qed.

Lemma one_less n : (Z.of_nat (S n) - 1)%Z = Z.of_nat n.
Proof. lia. Qed.

Lemma poisson_mass n mean :
  poisson_within (S n) (Z.of_nat n) mean = mean ^ n / (INR (fact n) * exp mean).
Proof.
  pose proof (exp_pos mean). induction n as [|n IH].
  - cbn. rewrite at_most_zero, Rminus_0_l, exp_Ropp by lia. field. lra.
  - change (poisson_within (S (S n)) (Z.of_nat (S n)) mean) with (
      if IZR (Z.of_nat (S n)) <=? 0 then exp (0 - mean)
      else poisson_within (S n) (Z.of_nat (S n) - 1) mean * (mean / IZR (Z.of_nat (S n)))).
    rewrite above_zero, one_less, IH, <- INR_IZR_INZ, fact_simpl, mult_INR, S_INR.
    pose proof (pos_INR n). pose proof (INR_fact_lt_0 n). cbn [pow]. field. lra.
Qed.

Theorem closed_form :
  (fun K : Z => 1 - K ^ Z.to_nat K / (INR (fact (Z.to_nat K)) * exp K)) = c.
Proof.
  extensionality K. unfold c, poisson. rewrite <- poisson_mass. destruct (Z_le_gt_dec K 0).
  - replace (Z.to_nat K) with O by lia. cbn. now rewrite !at_most_zero.
  - now rewrite Z2Nat.id by lia.
Qed.

Lemma wallis_product n : wallis (Z.of_nat n) = Wallis.product n.
Proof.
  unfold wallis. rewrite Nat2Z.id. induction n as [|n IH].
  - cbn. now rewrite at_most_zero.
  - remember (S n) as m eqn:next. cbn [wallis_within]. subst m.
    rewrite above_zero, one_less, IH. in'reals. now rewrite <- INR_IZR_INZ.
Qed.

(* A bound that holds with each of Wallis's products holds with PI/2. *)
Lemma in_the_limit x : 0 <= x -> (forall m, Wallis.product m * x <= 1) -> PI / 2 * x <= 1.
Proof.
  intros positive bound. apply Rnot_lt_le. intro over.
  destruct (archimed_cor1 (PI / 2 * x - 1)) as (m & large & some%lt_0_INR); [lra|].
  assert (1 < INR m * (PI / 2 * x - 1)) by (pose proof (Rinv_r (INR m) ltac:(lra)); nra).
  pose proof (Rmult_le_compat_r x _ _ positive (Wallis.near_half_pi m)).
  specialize (bound m).
  assert (Wallis.product m * x * (2 * INR m + 2) <= 2 * INR m + 2) by nra. lra.
Qed.

Theorem stirling {design} :
  stirlings_form design -> forall K : Z, 1 <= K -> 1 - 1 / sqrt (2 * PI * K) <= c K.
Proof.
  intros form K units. pose proof PI_RGT_0.
  assert (squared : PI / 2 * (4 * K * ((1 - c K) * (1 - c K))) <= 1).
  { apply in_the_limit; [apply Rmult_le_pos; [lra | apply Rle_0_sqr]|].
    intro m. rewrite <- wallis_product. pose proof (form K (Z.of_nat m) units). lra. }
  assert (inside : 0 < 2 * PI * K) by nra.
  pose proof (sqrt_lt_R0 _ inside). pose proof (sqrt_sqrt _ (Rlt_le _ _ inside)) as square.
  set (root := sqrt (2 * PI * K)) in *.
  assert (root * root * ((1 - c K) * (1 - c K)) <= 1) by (rewrite square; lra).
  assert (root * (1 - c K) <= 1) by nra.
  assert (root * (1 / root) = 1) by (field; lra). nra.
Qed.
