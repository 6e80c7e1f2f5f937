(* The checker of certificates, and the proof that what it accepts holds. It need not be read.

   Money is counted in whole ticks, `fine` of them to 1: revenue is rounded down, and the bound up.
   `fine` and `tau` are only hints. A poor one can make the check fail, and never makes it pass. *)

From Coq Require Import NArith ZArith QArith Qround Qreals Reals List Bool Lra Lia.
Require Import Plain Expectation Bridge Mechanisms Claim.
Import ListNotations.

Open Scope Z_scope.

Definition weight (rs : list (Q * Z)) := fold_right (fun row rest => snd row + rest) 0 rs.

Definition is_buyer (b : stated_buyer) : bool :=
  forallb (fun row => Qle_bool 0 (fst row) && (0 <=? snd row)) (rows b) &&
  (weight (rows b) =? Zpos (denominator b)).

Definition accepting price (rs : list (Q * Z)) :=
  weight (filter (fun row => Qle_bool price (fst row)) rs).

(* The largest (v - tau) * (the weight down to v's row), or 0. It is tight if the values fall. *)
Fixpoint best_gain tau (rs : list (Q * Z)) (above : Z) : Q :=
  match rs with
  | [] => 0
  | (v, w) :: lower =>
      let here := ((v - tau) * inject_Z (above + w))%Q in
      let later := best_gain tau lower (above + w) in
      if Qle_bool here later then later else here
  end.

Definition gain_in_ticks fine tau (b : stated_buyer) : Z :=
  Qceiling (best_gain tau (rows b) 0 * (Zpos fine # denominator b)).

Definition upper_bound fine tau (c : certificate) : Q :=
  let gains := fold_right (fun b rest => gain_in_ticks fine tau b + rest) 0 (buyers c) in
  inject_Z (Z.of_N (units c)) * tau + (gains # fine).

Fixpoint are_distinct (n : N) (os : list (N * Q)) : bool :=
  match os with
  | [] => true
  | (i, _) :: later => (i <? n)%N && forallb (fun o => negb (fst o =? i)%N) later && are_distinct n later
  end.

(* `ahead` has what the later offers earn from 1, 2, ... units, and `fewer` is the entry before. *)
Fixpoint one_earlier (yes all price fewer : Z) (ahead : list Z) : list Z :=
  match ahead with
  | [] => []
  | kept :: more => kept + yes * (price + fewer - kept) / all :: one_earlier yes all price kept more
  end.

Definition nobody := {| denominator := 1; rows := [] |}.

Definition with_offer fine bs (offer : N * Q) : list Z -> list Z :=
  let b := nth (N.to_nat (fst offer)) bs nobody in
  let price := Qfloor (snd offer * inject_Z (Zpos fine)) in
  one_earlier (accepting (snd offer) (rows b)) (Zpos (denominator b)) price 0.

Definition lower_bound fine (c : certificate) : Q :=
  let usable := N.to_nat (N.min (units c) (N.of_nat (length (offers c)))) in
  last (fold_right (with_offer fine (buyers c)) (repeat 0 usable) (offers c)) 0 # fine.

Definition check fine tau (c : certificate) : bool :=
  forallb is_buyer (buyers c) && are_distinct (N.of_nat (length (buyers c))) (offers c) &&
  Qle_bool 0 tau && Qle_bool (upper_bound fine tau c) (at_most c) &&
  Qle_bool (at_least c) (lower_bound fine c).

Open Scope R_scope.

(* From rationals to reals *)

Lemma is_positive p : 0 < IZR (Zpos p).
Proof. now apply IZR_lt. Qed.

Lemma real_le a b : Qle_bool a b = true <-> Q2R a <= Q2R b.
Proof. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. Qed.

Lemma real_gt a b : Qle_bool a b = false -> Q2R b < Q2R a.
Proof. intro no. apply Rnot_le_lt. intros yes%real_le. congruence. Qed.

Lemma real_whole z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma real_zero : Q2R 0 = 0.
Proof. apply (real_whole 0). Qed.

Lemma real_ratio z p : Q2R (z # p) = IZR z / IZR (Zpos p).
Proof. reflexivity. Qed.

Lemma rounded_down a p : IZR (a / Zpos p) <= IZR a / IZR (Zpos p).
Proof. rewrite <- real_ratio, <- real_whole. apply Qle_Rle, (Qfloor_le (a # p)). Qed.

(* Buyers *)

Definition mass price (rs : list (Q * Z)) := sum rs (fun row => IZR (snd row) * buys price (Q2R (fst row))).

Definition has_signs (rs : list (Q * Z)) := Forall (fun row => 0 <= Q2R (fst row) /\ 0 <= IZR (snd row)) rs.

Lemma is_buyer_spec b : is_buyer b = true -> has_signs (rows b) /\ weight (rows b) = Zpos (denominator b).
Proof.
  intros [each whole%Z.eqb_eq]%andb_prop. split; [|easy]. apply Forall_forall. intros row listed.
  rewrite forallb_forall in each. destruct (andb_prop _ _ (each _ listed)) as [v%real_le w%Z.leb_le].
  rewrite real_zero in v. split; [easy | now apply IZR_le].
Qed.

Lemma its_average b f : average (as_buyer b) f
  = sum (rows b) (fun row => IZR (snd row) * f (Q2R (fst row))) / IZR (Zpos (denominator b)).
Proof.
  unfold as_buyer. induction (rows b) as [|[v w] rs IH]; [cbn; lra|].
  cbn [map]. rewrite average_cons, sum_cons, IH. cbn [fst snd]. lra.
Qed.

Lemma it_is_a_distribution b : is_buyer b = true -> is_distribution (as_buyer b).
Proof.
  intros [signs whole]%is_buyer_spec. pose proof (is_positive (denominator b)) as some. split.
  - apply Forall_map. revert signs. apply Forall_impl. intros [v w] [? ?].
    split; [easy | now apply Rle_mult_inv_pos].
  - replace 1 with (IZR (weight (rows b)) / IZR (Zpos (denominator b))) by (rewrite whole; field; lra).
    clear. unfold as_buyer. induction (rows b) as [|[v w] rs IH]; [cbn; lra|].
    cbn [map]. rewrite sum_cons, IH. cbn [weight fold_right snd]. rewrite plus_IZR. unfold weight. lra.
Qed.

Lemma mass_is_accepting price rs : mass (Q2R price) rs = IZR (accepting price rs).
Proof.
  unfold mass, accepting. induction rs as [|row rs IH]; [easy|]. rewrite sum_cons, IH. cbn [filter].
  unfold buys. destruct (Qle_bool price (fst row)) eqn:sells;
    [apply real_le in sells; cbn [weight fold_right]; rewrite plus_IZR | apply real_gt in sells];
    unfold weight; destruct Rle_dec; lra.
Qed.

Lemma mass_range price rs : has_signs rs -> 0 <= mass price rs <= IZR (weight rs).
Proof.
  unfold mass. induction 1 as [|row rs [_ w] _ IH]; [cbn; lra|].
  rewrite sum_cons. cbn [weight fold_right]. rewrite plus_IZR. fold (weight rs).
  assert (0 <= buys price (Q2R (fst row)) <= 1) by (unfold buys; destruct Rle_dec; lra). nra.
Qed.

Lemma demand_is_mass bs i price : demand (map as_buyer bs) i price
  = mass price (rows (nth i bs nobody)) / IZR (Zpos (denominator (nth i bs nobody))).
Proof. unfold demand. change (@nil (R * R)) with (as_buyer nobody). rewrite map_nth. apply its_average. Qed.

(* The upper bound *)

Lemma best_gain_step tau v w lower above :
  let best := Q2R (best_gain tau ((v, w) :: lower) above) in
  (Q2R v - Q2R tau) * (IZR above + IZR w) <= best /\ Q2R (best_gain tau lower (above + w)) <= best.
Proof.
  cbn [best_gain]. rewrite <- plus_IZR, <- real_whole, <- Q2R_minus, <- Q2R_mult.
  destruct Qle_bool eqn:order; [apply real_le in order | apply real_gt in order]; lra.
Qed.

Lemma best_gain_not_negative tau rs : forall above, 0 <= Q2R (best_gain tau rs above).
Proof.
  induction rs as [|[v w] rs IH]; intro above; [cbn [best_gain]; rewrite real_zero; lra|].
  apply (Rle_trans _ _ _ (IH (above + w)%Z)), best_gain_step.
Qed.

(* Look at the last row that buys: its value is no lower, and all that buy are counted by then. *)
Lemma best_gain_covers tau price rs : has_signs rs -> Q2R tau <= price -> forall above,
  0 <= IZR above -> 0 < mass price rs ->
  (price - Q2R tau) * (IZR above + mass price rs) <= Q2R (best_gain tau rs above).
Proof.
  intros signs dear. induction signs as [|[v w] rs [_ weighs] signs IH]; intros above some sells.
  { cbn in sells. lra. }
  destruct (best_gain_step tau v w rs above) as [here later]. specialize (IH (above + w)%Z).
  rewrite plus_IZR in IH. unfold mass in sells |- *. rewrite sum_cons in *. fold (mass price rs) in *.
  cbn [fst snd] in *. unfold buys in sells |- *.
  destruct (proj1 (mass_range price rs signs)) as [others | <-].
  - specialize (IH ltac:(lra) others). destruct Rle_dec; nra.
  - destruct Rle_dec; nra.
Qed.

Lemma ticks_cover fine tau b : is_buyer b = true ->
  let G := IZR (gain_in_ticks fine tau b) / IZR (Zpos fine) in
  0 <= G /\ forall price, (price - Q2R tau) * (mass price (rows b) / IZR (Zpos (denominator b))) <= G.
Proof.
  intros [signs _]%is_buyer_spec G. set (best := Q2R (best_gain tau (rows b) 0)).
  pose proof (is_positive fine) as F. pose proof (Rinv_0_lt_compat _ (is_positive (denominator b))) as D.
  assert (some : 0 <= best) by apply best_gain_not_negative.
  assert (rounded : best / IZR (Zpos (denominator b)) <= G).
  { apply (Rmult_le_reg_r _ _ _ F). replace (G * _) with (IZR (gain_in_ticks fine tau b)) by (unfold G; field; lra).
    rewrite <- (real_whole (gain_in_ticks _ _ _)). eapply Rle_trans; [|apply Qle_Rle, Qle_ceiling].
    rewrite Q2R_mult, real_ratio. fold best. lra. }
  unfold Rdiv in *. split; [nra|]. intro price.
  enough ((price - Q2R tau) * mass price (rows b) <= best) by nra.
  destruct (proj1 (mass_range price _ signs)) as [sells | <-]; [|lra].
  destruct (Rle_dec (Q2R tau) price) as [dear|]; [|nra].
  pose proof (best_gain_covers tau price _ signs dear 0%Z (Rle_refl 0) sells). unfold best. lra.
Qed.

Lemma upper_bound_is_sound fine tau c m : Forall (fun b => is_buyer b = true) (buyers c) -> 0 <= Q2R tau ->
  let market := map as_buyer (buyers c) in
  is_allowed market (N.to_nat (units c)) m -> earned market m <= Q2R (upper_bound fine tau c).
Proof.
  intros each priced market allowed. set (G b := IZR (gain_in_ticks fine tau b) / IZR (Zpos fine)).
  eapply Rle_trans.
  - apply (multiplier_bounds_mechanisms market (N.to_nat (units c)) (Q2R tau) (fun i => G (nth i (buyers c) nobody)) m);
      [apply Forall_map; revert each; apply Forall_impl, it_is_a_distribution | easy | exact allowed |].
    intros i inside. unfold market in *. rewrite map_length in inside. rewrite Forall_forall in each.
    destruct (ticks_cover fine tau _ (each _ (nth_In _ nobody inside))) as [some most].
    split; [easy|]. intros v _. rewrite demand_is_mass. apply most.
  - unfold names, market, upper_bound. rewrite map_length, sum_by_name, Q2R_plus, Q2R_mult.
    rewrite real_whole, real_ratio, INR_IZR_INZ, N_nat_Z. apply Rplus_le_compat_l.
    clear. induction (buyers c) as [|b bs IH]; [cbn; lra|].
    rewrite sum_cons. cbn [fold_right]. rewrite plus_IZR. unfold G at 1. lra.
Qed.

(* The lower bound *)

Fixpoint lies_below (f : nat -> R) (k : nat) (ahead : list Z) : Prop :=
  match ahead with [] => True | x :: more => IZR x <= f (S k) /\ lies_below f (S k) more end.

Lemma last_lies_below f ahead : forall k default, IZR default <= f k -> lies_below f k ahead ->
  IZR (last ahead default) <= f (k + length ahead)%nat.
Proof.
  induction ahead as [|x more IH]; intros k default low below; [now rewrite Nat.add_0_r|].
  destruct below as [here later]. cbn [length]. rewrite <- Nat.add_succ_comm.
  replace (last (x :: more) default) with (last more x); [now apply IH|].
  clear. revert x default. induction more as [|y more IH]; [easy|]. intros x default.
  rewrite <- (IH y x). apply (IH y default).
Qed.

Lemma one_earlier_lies_below yes all price (f g : nat -> R) ahead :
  let q := IZR yes / IZR (Zpos all) in 0 <= q <= 1 ->
  (forall k, q * (IZR price + f k) + (1 - q) * f (S k) <= g (S k)) ->
  forall k fewer, IZR fewer <= f k -> lies_below f k ahead ->
  lies_below g k (one_earlier yes (Zpos all) price fewer ahead).
Proof.
  intros q chance step. induction ahead as [|kept more IH]; [easy|]. intros k fewer low [here later].
  split; [|now apply IH]. pose proof (rounded_down (yes * (price + fewer - kept)) all) as down.
  rewrite mult_IZR, minus_IZR, plus_IZR in down. rewrite plus_IZR. specialize (step k).
  assert (0 <= q * (f k - IZR fewer) + (1 - q) * (f (S k) - IZR kept)) by nra. unfold q in *. lra.
Qed.

Lemma no_units q os : earns q os 0 = 0.
Proof. now destruct os as [|[]]. Qed.

Lemma spare_units q os : forall K L, (length os <= K)%nat -> (length os <= L)%nat -> earns q os K = earns q os L.
Proof.
  induction os as [|[i price] os IH]; [easy|]. intros [|K] [|L] enough also; cbn in enough, also; try lia.
  cbn [earns]. rewrite (IH K L), (IH (S K) (S L)) by lia. reflexivity.
Qed.

Lemma table_lies_below fine bs os usable : Forall (fun b => is_buyer b = true) bs ->
  let table := fold_right (with_offer fine bs) (repeat 0%Z usable) os in
  length table = usable /\
  lies_below (fun k => earns (demand (map as_buyer bs)) (map as_offer os) k * IZR (Zpos fine)) 0 table.
Proof.
  intro each. induction os as [|[i price] os [long below]]; cbn [fold_right].
  { split; [apply repeat_length|]. generalize 0%nat. induction usable; [easy|]. split; [cbn; lra | easy]. }
  split.
  { rewrite <- long at 2. unfold with_offer at 1. generalize 0%Z at 1. generalize (fold_right (with_offer fine bs) (repeat 0%Z usable) os).
    induction l; intro; cbn; auto. }
  unfold with_offer at 1. cbn [fst snd]. set (b := nth (N.to_nat i) bs nobody).
  assert (chance : 0 <= IZR (accepting price (rows b)) / IZR (Zpos (denominator b)) <= 1).
  { destruct (nth_in_or_default (N.to_nat i) bs nobody) as [listed | absent]; [|unfold b; rewrite absent; cbn; lra].
    rewrite Forall_forall in each. destruct (is_buyer_spec b (each _ listed)) as [signs whole].
    pose proof (mass_range (Q2R price) _ signs) as range. rewrite mass_is_accepting, whole in range.
    pose proof (is_positive (denominator b)). set (q := _ / _).
    assert (q * IZR (Zpos (denominator b)) = IZR (accepting price (rows b))) by (unfold q; field; lra). nra. }
  eapply one_earlier_lies_below; [exact chance | | | exact below]; cbv beta; [|rewrite no_units; lra].
  intro k. cbn [map as_offer fst snd earns]. rewrite demand_is_mass, mass_is_accepting. fold b.
  pose proof (Qle_Rle _ _ (Qfloor_le (price * inject_Z (Zpos fine)))) as down.
  rewrite Q2R_mult, !real_whole in down. set (q := _ / _) in *. nra.
Qed.

Lemma lower_bound_is_sound fine c : Forall (fun b => is_buyer b = true) (buyers c) ->
  Q2R (lower_bound fine c)
  <= earns (demand (map as_buyer (buyers c))) (map as_offer (offers c)) (N.to_nat (units c)).
Proof.
  intro each. unfold lower_bound. set (usable := N.to_nat (N.min _ _)). rewrite real_ratio.
  destruct (table_lies_below fine _ (offers c) usable each) as [long below].
  apply (last_lies_below _ _ 0%nat 0%Z) in below; [|rewrite no_units; lra]. rewrite long in below.
  pose proof (is_positive fine) as F. apply (Rmult_le_reg_r _ _ _ F).
  unfold Rdiv. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra. apply (Rle_trans _ _ _ below). right. f_equal.
  unfold usable. destruct (N.min_spec (units c) (N.of_nat (length (offers c)))) as [[_ ->] | [? ->]]; [easy|].
  apply spare_units; rewrite map_length; lia.
Qed.

Lemma are_distinct_spec n os : are_distinct (N.of_nat n) os = true ->
  let asked := map fst (map as_offer os) in NoDup asked /\ forall i, In i asked -> (i < n)%nat.
Proof.
  induction os as [|[i price] os IH]; [split; [constructor | easy]|].
  cbn [are_distinct]. intros [[inside%N.ltb_lt new]%andb_prop [distinct others]%IH]%andb_prop. cbn. split.
  - constructor; [|easy]. rewrite map_map. intros (o & same & listed)%in_map_iff.
    rewrite forallb_forall in new. specialize (new _ listed). apply N2Nat.inj in same.
    now rewrite same, N.eqb_refl in new.
  - intros j [<- | later]; [lia | now apply others].
Qed.

Theorem check_is_sound fine tau c : check fine tau c = true -> holds c.
Proof.
  unfold check. rewrite !andb_true_iff, !real_le, real_zero, forallb_forall, <- Forall_forall.
  intros ((((each & [distinct inside]%are_distinct_spec) & priced) & upper) & lower).
  assert (valid : Forall is_distribution (map as_buyer (buyers c))).
  { apply Forall_map. revert each. apply Forall_impl, it_is_a_distribution. }
  rewrite <- (map_length as_buyer) in inside. repeat split; [easy | easy | | |].
  - intros i asked. now apply in_names, inside.
  - rewrite earns_is_expected by easy. apply (Rle_trans _ _ _ lower). now apply lower_bound_is_sound.
  - intros m ? ? ?. apply Rle_trans with (2 := upper). now apply upper_bound_is_sound.
Qed.

(* The form in which a run uses it: the verdict is computed first, and printed. *)
Corollary verdict_is_sound fine tau c (verdict : bool) :
  check fine tau c = verdict -> if verdict then holds c else True.
Proof. destruct verdict; [apply check_is_sound | easy]. Qed.
