(* What the step `short-numbers` claims. Heights.v and Growth.v prove it.
   `numbers_of_design` lists the result of each + - * / in a run, as tracing.py derives it. *)

From Coq Require Import ZArith Reals.
Require Import Statement Program.
Open Scope R_scope.

(* x is a fraction whose numerator and denominator are at most H. *)
Definition has_height (H : Z) (x : R) : Prop :=
  exists a b : Z, (Z.abs a <= H)%Z /\ (0 < b <= H)%Z /\ x = a / b.

Fixpoint throughout_buyer (P : R -> Prop) (buyer : Buyer) : Prop :=
  match buyer with
  | Buyer_nil => True
  | Buyer_cons value mass rest => P value /\ P mass /\ throughout_buyer P rest
  end.

Fixpoint throughout_market (P : R -> Prop) (market : Market) : Prop :=
  match market with
  | Market_nil => True
  | Market_cons buyer rest => throughout_buyer P buyer /\ throughout_market P rest
  end.

Fixpoint throughout (P : R -> Prop) (numbers : Numbers) : Prop :=
  match numbers with
  | Numbers_nil => True
  | Numbers_cons number rest => P number /\ throughout P rest
  end.

(* With H = 2^B: if the input's numbers have B bits, those of the run have at most 200*S^3*B. *)
Definition short_numbers : Prop :=
  forall (market : Market) (K H : Z),
    (2 <= H)%Z -> throughout_market (has_height H) market -> has_height H K ->
    throughout (has_height (H ^ (200 * input_size market ^ 3))) (numbers_of_design market K).
