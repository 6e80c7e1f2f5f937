(* What a certificate says, in the words of Plain.v. To trust one, read these two files. *)

From Coq Require Import ZArith QArith Qreals Reals List.
Require Import Plain.

(* A row (v, w) says that the buyer is worth v with the chance w / denominator. *)
Record stated_buyer := { denominator : positive; rows : list (Q * Z) }.

Record certificate := {
  units : N;
  buyers : list stated_buyer;
  offers : list (N * Q);
  at_least : Q;
  at_most : Q }.

Open Scope R_scope.

Definition as_buyer (b : stated_buyer) : buyer :=
  map (fun '(v, w) => (Q2R v, IZR w / IZR (Zpos (denominator b)))) (rows b).

Definition as_offer (offer : N * Q) : nat * R := (N.to_nat (fst offer), Q2R (snd offer)).

Definition holds (c : certificate) : Prop :=
  let market := map as_buyer (buyers c) in
  let posted := map as_offer (offers c) in
  let K := N.to_nat (units c) in
  (* It is a market, and each offer goes to another one of its buyers. *)
  Forall is_distribution market /\ NoDup (map fst posted) /\ incl (map fst posted) (names market) /\
  (* The offers earn at least the one figure, and no mechanism earns more than the other. *)
  Q2R (at_least c) <= expected market (takings posted K) /\
  forall m, never_oversells market K m -> truthful market m -> voluntary market m ->
    expected market (fun bids => sum (names market) (pays m bids)) <= Q2R (at_most c).
