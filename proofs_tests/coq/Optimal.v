(* What the steps `myerson` and `tightness` claim of all mechanisms, in the words of Plain.v.
   Myerson.v and Tight.v prove it. `Buyer` and `total` are those of Statement.v, and `sorted` lists
   a buyer's possible values in rising order. *)

From Coq Require Import Arith Reals List Sorted.
Require Import Statement Plain Bridge.
Import ListNotations.
Open Scope R_scope.
Local Notation length := Datatypes.length.

(* The multiplier t at which the price v, with the chance q, stops being at least as good as each
   higher price and as no offer: the least slope from (q, v*q) on the revenue curve. *)
Fixpoint tie (v q : R) (higher : Buyer) : R :=
  match higher with
  | Buyer_nil => v
  | Buyer_cons w _ rest => Rmin ((v * q - w * total higher) / (q - total higher)) (tie v q rest)
  end.

(* Ironing makes these rise with the value. From `least` = 0, it also cuts off the negative ones. *)
Fixpoint ironed (least : R) (b : Buyer) (value : R) : R :=
  match b with
  | Buyer_nil => least
  | Buyer_cons v _ rest =>
      if Rle_dec v value then ironed (Rmax least (tie v (total b) rest)) rest value else least
  end.

Definition virtual_value (b : buyer) : R -> R := ironed 0 (sorted b).

Definition exceeds (t x : R) : R := if Rlt_dec t x then 1 else 0.

Definition chance_above t (b : buyer) := sum b (fun '(v, p) => p * exceeds t (virtual_value b v)).

(* E[min(K, the number of independent events with these chances that occur)] *)
Fixpoint winners (chances : list R) (K : nat) : R :=
  match chances, K with
  | q :: others, S k => q * (1 + winners others k) + (1 - q) * winners others K
  | _, _ => 0
  end.

(* The integral from `low` on of a function that is constant up to each next level, and then 0. *)
Fixpoint integral (low : R) (levels : list R) (f : R -> R) : R :=
  match levels with [] => 0 | high :: more => (high - low) * f low + integral high more f end.

Definition are_levels (market : list buyer) (levels : list R) : Prop :=
  StronglySorted Rle (0 :: levels) /\
  forall b v p, In b market -> In (v, p) b -> In (virtual_value b v) (0 :: levels).

(* This is the sum that kspm.optimal_revenue computes. *)
Definition myersons_integral market levels K :=
  integral 0 levels (fun t => winners (map (chance_above t) market) K).

Definition myerson : Prop :=
  forall market K, Forall is_distribution market ->
  let earns m := expected market (fun bids => sum (names market) (pays m bids)) in
  let is_allowed m := never_oversells market K m /\ truthful market m /\ voluntary market m in
  (exists levels, are_levels market levels) /\
  forall levels, are_levels market levels ->
    (forall m, is_allowed m -> earns m <= myersons_integral market levels K) /\
    (exists m, is_allowed m /\ earns m = myersons_integral market levels K).

(* Let n buyers be worth 1 with the chance K/n, and otherwise 0. The LP has a point worth K. No
   voluntary mechanism, truthful or not, and no offers earn more than c(K) + K/n of that. *)
Definition tightness : Prop :=
  forall K n : nat, (1 <= K <= n)%nat ->
  let h := INR K / INR n in
  let market := repeat [(1, h); (0, 1 - h)] n in
  let most := (1 - INR K ^ K / (INR (fact K) * exp (INR K)) + h) * INR K in
  Forall is_distribution market /\
  (exists point, is_feasible (market_of market n) point (Z.of_nat K) = true /\ objective point = INR K) /\
  (forall m, never_oversells market K m -> voluntary market m ->
     expected market (fun bids => sum (names market) (pays m bids)) <= most) /\
  (forall offers, NoDup (map fst offers) -> incl (map fst offers) (names market) ->
     expected market (takings offers K) <= most).
