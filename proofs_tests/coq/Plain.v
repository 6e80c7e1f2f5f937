(* Theorem 14, from first principles. It uses Coq's standard library and nothing else. *)

From Coq Require Import Arith Reals List.
Import ListNotations.
Open Scope R_scope.

Definition sum {A} (items : list A) (f : A -> R) : R := fold_right Rplus 0 (map f items).

(* A buyer is a list of pairs (value, probability). A market lists the buyers 0, 1, 2, ... *)
Definition buyer := list (R * R).
Definition is_distribution (b : buyer) : Prop :=
  Forall (fun '(v, p) => 0 <= v /\ 0 <= p) b /\ sum b snd = 1.
Definition names (market : list buyer) : list nat := seq 0 (length market).
Definition may_have (market : list buyer) (i : nat) (v : R) : Prop :=
  exists p, In (v, p) (nth i market []).

(* A profile gives each buyer a value. They are independent, so its probability is a product. *)
Fixpoint profiles (market : list buyer) : list (list R * R) :=
  match market with
  | [] => [([], 1)]
  | b :: rest => flat_map (fun '(v, p) => map (fun '(vs, q) => (v :: vs, p * q)) (profiles rest)) b
  end.
Definition expected (market : list buyer) (f : list R -> R) : R :=
  sum (profiles market) (fun '(values, probability) => probability * f values).

(* Given all bids, a mechanism says how likely buyer i is to get a unit, and what i pays. *)
Record mechanism := { gets : list R -> nat -> R; pays : list R -> nat -> R }.

Definition never_oversells (market : list buyer) (K : nat) (m : mechanism) : Prop :=
  forall bids p, In (bids, p) (profiles market) ->
  Forall (fun i => 0 <= gets m bids i <= 1) (names market) /\
  sum (names market) (gets m bids) <= INR K.

(* What buyer i expects to gain from a bid, while the others bid their values. *)
Definition utility (market : list buyer) (m : mechanism) (i : nat) (value bid : R) : R :=
  expected market (fun values =>
    let bids := firstn i values ++ bid :: skipn (S i) values in
    value * gets m bids i - pays m bids i).

(* No lie pays, and nobody expects a loss. We ask this only of bids among a buyer's own values.
   That is less than asking it of every bid, so the theorem covers more mechanisms. *)
Definition truthful (market : list buyer) (m : mechanism) : Prop :=
  forall i value lie, may_have market i value -> may_have market i lie ->
  utility market m i value lie <= utility market m i value value.
Definition voluntary (market : list buyer) (m : mechanism) : Prop :=
  forall i value, may_have market i value -> 0 <= utility market m i value value.

(* The seller makes the offers (buyer, price) in turn, until the units or the offers run out. *)
Fixpoint takings (offers : list (nat * R)) (units : nat) (values : list R) : R :=
  match offers, units with
  | (i, price) :: later, S remaining =>
      if Rle_dec price (nth i values 0) then price + takings later remaining values
      else takings later units values
  | _, _ => 0
  end.

Definition theorem_14 : Prop :=
  forall (market : list buyer) (K : nat), Forall is_distribution market -> (K >= 1)%nat ->
  exists offers, NoDup (map fst offers) /\ incl (map fst offers) (names market) /\
  forall m, never_oversells market K m -> truthful market m -> voluntary market m ->
    let by_offers := expected market (takings offers K) in
    let by_mechanism := expected market (fun bids => sum (names market) (pays m bids)) in
    by_offers >= (1 - INR K ^ K / (INR (fact K) * exp (INR K))) * by_mechanism /\
    by_offers >= (1 - 1 / sqrt (2 * PI * INR K)) * by_mechanism.
