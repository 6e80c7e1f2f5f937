(* What Bridge.v needs of Plain.v's expectation: it is linear, and buyers are independent. *)

From Coq Require Import Arith Reals List Lra Lia.
Require Import Plain.
Import ListNotations.
Open Scope R_scope.

Lemma sum_cons {A} (x : A) items f : sum (x :: items) f = f x + sum items f.
Proof. reflexivity. Qed.

Lemma sum_append {A} (one other : list A) f : sum (one ++ other) f = sum one f + sum other f.
Proof. unfold sum. induction one; cbn; lra. Qed.

Lemma sum_of_zeros {A} (items : list A) : sum items (fun _ => 0) = 0.
Proof. unfold sum. induction items; cbn; lra. Qed.

(* `expected market` is `average (profiles market)`, by definition. *)
Definition average {A} (law : list (A * R)) (f : A -> R) := sum law (fun '(x, p) => p * f x).

Lemma average_cons {A} (x : A) p law f : average ((x, p) :: law) f = p * f x + average law f.
Proof. reflexivity. Qed.

Lemma average_same {A} (law : list (A * R)) f g :
  (forall x p, In (x, p) law -> f x = g x) -> average law f = average law g.
Proof.
  induction law as [|[x p] law IH]; intro H; [easy|].
  rewrite !average_cons, (H x p), IH; cbn in *; eauto.
Qed.

Lemma average_linear {A} (law : list (A * R)) a f b g :
  average law (fun x => a * f x + b * g x) = a * average law f + b * average law g.
Proof. induction law as [|[x p] law IH]; [cbn | rewrite !average_cons, IH]; lra. Qed.

Lemma average_of_sum {A B} (law : list (A * R)) (items : list B) f :
  average law (fun x => sum items (f x)) = sum items (fun i => average law (fun x => f x i)).
Proof.
  induction items as [|i items IH].
  - unfold sum. cbn. induction law as [|[x p] law IH]; [easy | rewrite average_cons; lra].
  - rewrite sum_cons, <- IH. clear IH.
    induction law as [|[x p] law IH]; [cbn | rewrite !average_cons, IH, sum_cons]; lra.
Qed.

Lemma average_exchange {A B} (one : list (A * R)) (other : list (B * R)) f :
  average one (fun x => average other (f x)) = average other (fun y => average one (fun x => f x y)).
Proof.
  induction one as [|[x p] one IH].
  - induction other as [|[y q] other IH]; [easy|]. rewrite (average_cons y), <- IH. cbn. lra.
  - rewrite average_cons, IH.
    rewrite (average_same other (fun y => average ((x, p) :: one) _)
      (fun y => p * f x y + 1 * average one (fun x => f x y))), average_linear; [lra|].
    intros. rewrite average_cons. lra.
Qed.

Lemma average_monotone {A} (law : list (A * R)) f g :
  (forall x p, In (x, p) law -> 0 <= p /\ f x <= g x) -> average law f <= average law g.
Proof.
  induction law as [|[x p] law IH]; intro H; [cbn; lra|]. rewrite !average_cons. cbn in H.
  destruct (H x p); [auto|]. assert (average law f <= average law g) by eauto. nra.
Qed.

Lemma average_constant b a : is_distribution b -> average b (fun _ => a) = a.
Proof.
  intros [_ one]. transitivity (sum b snd * a); [clear one | rewrite one; lra].
  induction b as [|[v p] b IH]; [cbn | rewrite average_cons, sum_cons, IH; cbn [snd]]; lra.
Qed.

(* The sum over profiles, one buyer at a time. *)

Lemma expected_cons b market f :
  expected (b :: market) f = average b (fun v => expected market (fun vs => f (v :: vs))).
Proof.
  unfold expected. cbn [profiles]. induction b as [|[v p] b IH]; [easy|].
  cbn [flat_map]. rewrite sum_append, average_cons, IH. f_equal. clear IH.
  induction (profiles market) as [|[vs q] others IH]; [cbn; lra|].
  cbn [map]. rewrite !sum_cons, IH. lra.
Qed.

Lemma in_profiles b market values r : In (values, r) (profiles (b :: market)) <->
  exists v p vs q, values = v :: vs /\ r = p * q /\ In (v, p) b /\ In (vs, q) (profiles market).
Proof.
  cbn [profiles]. rewrite in_flat_map. split.
  - intros ([v p] & own & ([vs q] & [= <- <-] & others)%in_map_iff). now exists v, p, vs, q.
  - intros (v & p & vs & q & -> & -> & own & others). exists (v, p). split; [easy|].
    apply in_map_iff. now exists (vs, q).
Qed.

Lemma expected_constant market a : Forall is_distribution market -> expected market (fun _ => a) = a.
Proof.
  induction 1 as [|b market own _ IH]; [cbn; lra|].
  now rewrite expected_cons, IH, average_constant.
Qed.

Lemma expected_monotone market f g : Forall is_distribution market ->
  (forall vs p, In (vs, p) (profiles market) -> f vs <= g vs) ->
  expected market f <= expected market g.
Proof.
  intros valid below. apply average_monotone. intros vs r H. split; [clear below | eauto].
  revert vs r H. induction valid as [|b market [signs _] _ IH].
  - intros vs r [[= _ <-] | []]. lra.
  - intros values r (v & p & vs & q & _ & -> & own & others%IH)%in_profiles.
    rewrite Forall_forall in signs. destruct (signs _ own). nra.
Qed.

(* Changing one buyer's entry. *)

Definition with_bid i (bid : R) values := firstn i values ++ bid :: skipn (S i) values.

Lemma with_bid_reads market : forall i j bid vs p, In (vs, p) (profiles market) ->
  (i < length market)%nat -> nth j (with_bid i bid vs) 0 = if j =? i then bid else nth j vs 0.
Proof.
  induction market as [|b market IH]; [easy|].
  intros i j bid values r (v & p & vs & q & -> & _ & _ & others)%in_profiles inside.
  destruct i as [|i], j as [|j]; try reflexivity.
  apply (IH i j bid vs q others). cbn in inside. lia.
Qed.

Lemma with_bid_is_a_profile market : forall i bid vs p, In (vs, p) (profiles market) ->
  may_have market i bid -> exists q, In (with_bid i bid vs, q) (profiles market).
Proof.
  induction market as [|b market IH]; [now intros [|i] ? ? ? _ []|].
  intros [|i] bid values r (v & p & vs & q & -> & _ & own & others)%in_profiles listed.
  - destruct listed as [p' own']. exists (p' * q). apply in_profiles. now exists bid, p', vs, q.
  - destruct (IH i bid vs q others listed) as [q' others']. exists (p * q').
    apply in_profiles. now exists v, p, (with_bid i bid vs), q'.
Qed.

(* The expectation of f, given that buyer i's entry is this bid. *)
Definition interim market i (f : list R -> R) bid :=
  expected market (fun vs => f (with_bid i bid vs)).

Lemma total_expectation market f i : Forall is_distribution market -> (i < length market)%nat ->
  expected market f = average (nth i market []) (interim market i f).
Proof.
  intro valid. revert f i. induction valid as [|b market own _ IH]; [easy|].
  intros f [|i] inside; rewrite expected_cons; cbn [nth]; symmetry.
  - apply average_same. intros bid _ _. unfold interim. rewrite expected_cons.
    exact (average_constant b (expected market (fun vs => f (bid :: vs))) own).
  - rewrite (average_same _ (interim _ _ _)
      (fun bid => average b (fun v => interim market i (fun vs => f (v :: vs)) bid)))
      by (intros; apply expected_cons).
    rewrite average_exchange. apply average_same. intros v _ _.
    symmetry. apply IH. cbn in inside. lia.
Qed.
