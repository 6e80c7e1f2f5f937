(* Wallis's product comes as near to PI/2 as one likes. The proof integrates powers of cos. *)

From Coq Require Import Arith Reals Lra.
Open Scope R_scope.

Fixpoint product (m : nat) : R :=
  match m with
  | O => 1
  | S k => product k * (4 * INR m * INR m / ((2 * INR m - 1) * (2 * INR m + 1)))
  end.

(* The integral of cos^n from 0 to x, by the reduction formula. *)
Fixpoint integral (n : nat) (x : R) : R :=
  match n with
  | O => x
  | S O => sin x
  | S (S k) => / (INR k + 2) * ((INR k + 1) * integral k x + cos x ^ S k * sin x)
  end.

Lemma two_at_a_time (P : nat -> Prop) :
  P 0%nat -> P 1%nat -> (forall n, P n -> P (S (S n))) -> forall n, P n.
Proof. intros P0 P1 step n. enough (P n /\ P (S n)) by tauto. induction n; intuition. Qed.

Lemma slope n : forall x, derivable_pt_lim (integral n) x (cos x ^ n).
Proof.
  induction n as [| |n IH] using two_at_a_time; intro x.
  - apply derivable_pt_lim_id.
  - rewrite pow_1. apply derivable_pt_lim_sin.
  - pose proof (derivable_pt_lim_comp _ _ _ _ _
      (derivable_pt_lim_cos x) (derivable_pt_lim_pow (cos x) (S n))) as power.
    pose proof (derivable_pt_lim_scal _ (/ (INR n + 2)) _ _ (derivable_pt_lim_plus _ _ _ _ _
      (derivable_pt_lim_scal _ (INR n + 1) _ _ (IH x))
      (derivable_pt_lim_mult _ _ _ _ _ power (derivable_pt_lim_sin x)))) as whole.
    match type of whole with derivable_pt_lim _ _ ?d => replace (cos x ^ S (S n)) with d end.
    + exact whole.
    + pose proof (pos_INR n). pose proof (sin2 x) as circle. unfold Rsqr in circle.
      unfold comp. rewrite S_INR. cbn [pow Nat.pred]. field [circle]. lra.
Qed.

Lemma from_zero n : integral n 0 = 0.
Proof.
  induction n as [| |n IH] using two_at_a_time; cbn [integral]; rewrite ?IH, ?sin_0; ring.
Qed.

Definition quarter (n : nat) : R := integral n (PI / 2).

Lemma reduction n : quarter (S (S n)) = (INR n + 1) / (INR n + 2) * quarter n.
Proof. unfold quarter. cbn [integral pow]. rewrite cos_PI2. unfold Rdiv. ring. Qed.

(* A higher power of cos is smaller. *)
Lemma shrinking n : quarter (S n) <= quarter n.
Proof.
  pose proof PI2_RGT_0 as positive.
  destruct (MVT_cor2 _ _ 0 (PI / 2) positive
    (fun x _ => derivable_pt_lim_minus _ _ x _ _ (slope n x) (slope (S n) x))) as (x & mean & inside).
  unfold minus_fct in mean. rewrite !from_zero in mean. fold (quarter n) (quarter (S n)) in mean.
  assert (0 <= cos x ^ n * (1 - cos x)).
  { apply Rmult_le_pos; [apply pow_le, cos_ge_0; lra | pose proof (COS_bound x); lra]. }
  cbn [pow] in mean. nra.
Qed.

Lemma ratio m : 0 < quarter (m + m) /\ quarter (S (m + m)) = product m * quarter (m + m) / (PI / 2).
Proof.
  pose proof PI_RGT_0. induction m as [|m [positive IH]].
  - unfold quarter. cbn. rewrite sin_PI2. split; [lra | field; lra].
  - pose proof (pos_INR m). rewrite Nat.add_succ_r. cbn [Nat.add product].
    rewrite !reduction, IH, !S_INR, plus_INR. split; [|field; lra].
    apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat|]; lra.
Qed.

Theorem near_half_pi m : PI / 2 * (2 * INR m + 1) <= product m * (2 * INR m + 2).
Proof.
  destruct (ratio m) as [positive odd]. pose proof (shrinking (S (m + m))) as less.
  pose proof (pos_INR m). pose proof PI_RGT_0. rewrite reduction, odd, plus_INR in less.
  set (q := quarter (m + m)) in *.
  apply (Rmult_le_compat_r (PI / 2 * (2 * INR m + 2) / q)) in less.
  - eapply Rle_trans; [eapply Rle_trans; [|exact less]|]; right; field; lra.
  - left. apply Rdiv_lt_0_compat; nra.
Qed.
