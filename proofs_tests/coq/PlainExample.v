(* The hypotheses of Plain.v admit a good auction, and each of them refuses a bad one. *)

From Coq Require Import Arith Reals List Lra Lia.
Require Import Plain.
Import ListNotations.
Open Scope R_scope.

(* One unit, and two buyers who are each worth 1 or 2, with equal chances. *)
Definition coin : buyer := [(1, 1/2); (2, 1/2)].
Definition market := [coin; coin].

(* The higher bid wins, and a coin settles a tie. The winner pays a price set by both bids. *)
Definition share (own other : R) : R :=
  if Rle_dec own other then if Rle_dec other own then 1/2 else 0 else 1.
Definition highest_wins (price : R -> R -> R) : mechanism :=
  {| gets bids i := share (nth i bids 0) (nth (1 - i) bids 0);
     pays bids i := share (nth i bids 0) (nth (1 - i) bids 0)
                    * price (nth i bids 0) (nth (1 - i) bids 0) |}.

Definition second_price := highest_wins (fun own other => other).
Definition first_price := highest_wins (fun own other => own).
Definition dear_price := highest_wins (fun own other => other + 1).
Definition a_unit_each := {| gets _ _ := 1; pays _ _ := 1 |}.

Ltac calculate := cbn; unfold share; repeat (destruct Rle_dec; try lra); lra.

Lemma who_may_have i v : may_have market i v <-> (i = 0 \/ i = 1)%nat /\ (v = 1 \/ v = 2).
Proof.
  split.
  - intros [p H]. destruct i as [|[|[|i]]]; cbn in H; intuition congruence.
  - intros [[-> | ->] [-> | ->]]; exists (1/2); cbn; auto.
Qed.

Example hypotheses_can_be_met :
  Forall is_distribution market /\ never_oversells market 1 second_price /\
  truthful market second_price /\ voluntary market second_price.
Proof.
  split; [|split; [|split]].
  - assert (is_distribution coin) by (split; [repeat apply Forall_cons; auto | cbn]; lra).
    now repeat apply Forall_cons.
  - intros bids p [H | [H | [H | [H | []]]]]; injection H as <- _;
      (split; [repeat apply Forall_cons; auto|]; calculate).
  - intros i v w [who [-> | ->]]%who_may_have [_ [-> | ->]]%who_may_have;
      destruct who as [-> | ->]; calculate.
  - intros i v [[-> | ->] [-> | ->]]%who_may_have; calculate.
Qed.

Example both_sides_earn_money :
  expected market (fun bids => sum (names market) (pays second_price bids)) = 5/4 /\
  expected market (takings [(0%nat, 2); (1%nat, 1)] 1) = 3/2.
Proof. split; calculate. Qed.

Example a_lie_is_refused : ~ truthful market first_price.
Proof.
  intro H. absurd (utility market first_price 0 2 1 <= utility market first_price 0 2 2).
  - calculate.
  - apply H; apply who_may_have; auto.
Qed.

Example a_loss_is_refused : ~ voluntary market dear_price.
Proof.
  intro H. absurd (0 <= utility market dear_price 0 1 1); [calculate|].
  apply H, who_may_have. auto.
Qed.

Example a_second_unit_is_refused : ~ never_oversells market 1 a_unit_each.
Proof. intro H. destruct (H _ _ (or_introl eq_refl)) as [_ sold]. cbn in sold. lra. Qed.

Example hypotheses_refuse_bad_mechanisms :
  ~ truthful market first_price /\ ~ voluntary market dear_price /\
  ~ never_oversells market 1 a_unit_each.
Proof. exact (conj a_lie_is_refused (conj a_loss_is_refused a_second_unit_is_refused)). Qed.
