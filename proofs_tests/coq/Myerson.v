(* Proves `Optimal.myerson`. At each level t, a mechanism serves at most min(K, the buyers whose
   ironed value exceeds t) of those buyers, and serving the K highest reaches that at every level. *)

From Coq Require Import Arith Reals List Sorted Permutation Bool Lra Lia.
Require Import Statement Plain Expectation Bridge Mechanisms Optimal Ironing.
Import ListNotations.
Open Scope R_scope.
Local Notation length := Datatypes.length.

(* Levels *)

Lemma integral_le levels : forall low f g, StronglySorted Rle (low :: levels) ->
  (forall t, low <= t -> f t <= g t) -> integral low levels f <= integral low levels g.
Proof.
  induction levels as [|high more IH]; intros low f g order below; cbn; [lra|].
  apply StronglySorted_inv in order as [order first%Forall_inv]. pose proof (below low (Rle_refl _)).
  apply Rplus_le_compat; [nra|]. apply IH; [easy|]. intros. apply below. lra.
Qed.

Lemma integral_eq levels low f g : StronglySorted Rle (low :: levels) ->
  (forall t, low <= t -> f t = g t) -> integral low levels f = integral low levels g.
Proof. intros order same. apply Rle_antisym; (apply integral_le; [easy|]); intros t ->%same; lra. Qed.

Lemma integral_of_a_sum {A} (items : list A) (a : A -> R) f levels : forall low,
  integral low levels (fun t => sum items (fun x => a x * f x t))
  = sum items (fun x => a x * integral low levels (f x)).
Proof.
  induction levels as [|high more IH]; intro low; cbn [integral].
  - rewrite <- (sum_of_zeros items) at 1. apply sum_eq. intros. lra.
  - rewrite IH, Rplus_comm, <- sum_linear. apply sum_eq. intros. lra.
Qed.

Lemma layers x levels : forall low, StronglySorted Rle (low :: levels) -> In x (low :: levels) ->
  integral low levels (fun t => exceeds t x) = x - low.
Proof.
  induction levels as [|high more IH]; intros low order listed; [destruct listed as [<- | []]; cbn; lra|].
  apply StronglySorted_inv in order as [order above]. pose proof (Forall_inv above) as first. cbn [integral].
  destruct listed as [<- | listed].
  - rewrite (integral_eq more high _ (fun t => sum (@nil R) (fun a => a * 0)) order), integral_of_a_sum.
    + unfold exceeds. destruct Rlt_dec; cbn; lra.
    + intros. unfold exceeds. destruct Rlt_dec; cbn; lra.
  - rewrite (IH _ order listed). assert (high <= x).
    { destruct listed as [-> | listed]; [lra|]. apply StronglySorted_inv in order as [_ rest].
      rewrite Forall_forall in rest. now apply rest. }
    unfold exceeds. destruct Rlt_dec; lra.
Qed.

Lemma one_more_level x levels : forall low, low <= x -> StronglySorted Rle (low :: levels) ->
  exists longer, StronglySorted Rle (low :: longer) /\ forall y, In y longer <-> In y (x :: levels).
Proof.
  assert (chain : forall a b l, a <= b -> StronglySorted Rle (b :: l) -> StronglySorted Rle (a :: b :: l)).
  { intros a b l ? order. constructor; [easy|]. constructor; [easy|].
    apply StronglySorted_inv in order as [_ rest]. revert rest. apply Forall_impl. intros. lra. }
  induction levels as [|high more IH]; intros low above order.
  { exists [x]. split; [|easy]. apply chain; [easy | repeat constructor]. }
  apply StronglySorted_inv in order as [order first%Forall_inv]. destruct (Rle_dec x high).
  - exists (x :: high :: more). split; [auto | easy].
  - destruct (IH high) as (longer & ? & members); [lra | easy |]. exists (high :: longer).
    split; [auto|]. intro y. cbn. rewrite members. cbn. tauto.
Qed.

Lemma there_are_levels market : exists levels, are_levels market levels.
Proof.
  set (all := flat_map (fun b => map (fun row => virtual_value b (fst row)) b) market).
  assert (signs : Forall (Rle 0) all).
  { apply Forall_forall. intros x (b & _ & (row & <- & _)%in_map_iff)%in_flat_map. apply ironed_at_least. }
  assert (exists levels, StronglySorted Rle (0 :: levels) /\ incl all levels) as (levels & order & has).
  { induction signs as [|x rest some _ (levels & order & has)]; [exists []; split; [repeat constructor | easy]|].
    destruct (one_more_level x levels 0 some order) as (longer & ? & members). exists longer.
    split; [easy|]. intros y listed. apply members. destruct listed; [now left | right; auto]. }
  exists levels. split; [easy|]. intros b v p buyer row. right. apply has, in_flat_map.
  exists b. split; [easy|]. apply in_map_iff. now exists (v, p).
Qed.

(* Independence *)

Lemma expected_winners (event : buyer -> R -> R) market : Forall is_distribution market ->
  (forall b v, event b v = 0 \/ event b v = 1) -> forall K,
  expected market (fun vs => Rmin (INR K) (sum (names market) (fun i => event (nth i market []) (nth i vs 0))))
  = winners (map (fun b => average b (event b)) market) K.
Proof.
  intros valid binary.
  assert (counts : forall (m : list buyer) vs, 0 <= sum (names m) (fun i => event (nth i m []) (nth i vs 0))).
  { intros. rewrite <- (sum_of_zeros (names m)) at 1. apply sum_le. intros i _.
    destruct (binary (nth i m []) (nth i vs 0)); lra. }
  induction valid as [|b market first valid IH]; intro K.
  { cbn. rewrite Rmin_right by apply pos_INR. lra. }
  destruct K as [|k].
  { cbn [map winners]. transitivity (expected (b :: market) (fun _ => 0));
      [|apply expected_constant; now constructor].
    apply expected_eq. intros. apply Rmin_left, counts. }
  rewrite expected_cons. cbn [map winners]. rewrite <- !IH.
  set (fewer := expected market (fun _ => Rmin (INR k) _)). set (same := expected market (fun _ => Rmin (INR (S k)) _)).
  transitivity (average b (fun v => (1 + fewer - same) * event b v + same * 1)).
  2: { rewrite (average_linear b _ (event b) _ (fun _ => 1)), average_constant by easy. lra. }
  apply average_same. intros v _ _.
  assert (split_off : forall vs,
    sum (names (b :: market)) (fun i => event (nth i (b :: market) []) (nth i (v :: vs) 0))
    = event b v + sum (names market) (fun i => event (nth i market []) (nth i vs 0))).
  { intro. unfold names. cbn [length seq]. rewrite sum_cons, <- seq_shift. unfold sum. now rewrite map_map. }
  destruct (binary b v) as [no | yes].
  - transitivity same; [|rewrite no; lra]. apply expected_eq. intros. now rewrite split_off, no, Rplus_0_l.
  - transitivity (1 * expected market (fun _ => 1) + 1 * fewer); [|rewrite yes, expected_constant by easy; lra].
    unfold fewer. rewrite <- expected_linear. apply expected_eq. intros. rewrite split_off, yes, S_INR.
    unfold Rmin. do 2 destruct Rle_dec; lra.
Qed.

(* One profile of scores. A tie goes to the buyer who is named first. *)

Definition beats (s : nat -> R) (i : nat) (x : R) (j : nat) : bool :=
  if Nat.eq_dec j i then false else if Rlt_dec x (s j) then true else if Rlt_dec (s j) x then false else (j <? i)%nat.

Lemma beats_spec s i x j : beats s i x j = true <-> j <> i /\ (x < s j \/ x = s j /\ (j < i)%nat).
Proof.
  unfold beats. destruct Nat.eq_dec; [easy|]. destruct Rlt_dec; [tauto|].
  destruct Rlt_dec; [|rewrite Nat.ltb_lt]; intuition (easy || lra).
Qed.

Definition rank (among : list nat) s i x := length (filter (beats s i x) among).

Definition serves among K s i x : R := if lt_dec (rank among s i x) K then exceeds 0 x else 0.

Lemma rank_falls among s i j : NoDup among -> In j among -> beats s i (s i) j = true ->
  (rank among s j (s j) < rank among s i (s i))%nat.
Proof.
  intros distinct listed first. apply (NoDup_incl_length (l := j :: filter (beats s j (s j)) among)).
  - constructor; [rewrite filter_In, beats_spec; tauto | now apply NoDup_filter].
  - intros k [<- | [? second]%filter_In]; apply filter_In; split; try easy.
    rewrite beats_spec in *. assert (k <> i) by (intros ->; intuition (lra || lia)).
    split; [easy|]. destruct first as [_ [? | [? ?]]], second as [_ [? | [? ?]]]; [left; lra .. | right; split; [lra | lia]].
Qed.

Lemma distinct_images (f : nat -> nat) items : NoDup items ->
  (forall i j, In i items -> In j items -> i <> j -> f i <> f j) -> NoDup (map f items).
Proof.
  induction 1 as [|i items new _ IH]; intro apart; constructor; [|apply IH; intros; apply apart; cbn; auto].
  intros (j & same & listed)%in_map_iff. apply (apart j i); cbn; auto. now intros ->.
Qed.

Lemma ranks_are_all_taken among s : NoDup among ->
  Permutation (map (fun i => rank among s i (s i)) among) (seq 0 (length among)).
Proof.
  intro distinct. apply NoDup_Permutation_bis; [| now rewrite seq_length, map_length |].
  - assert (apart : forall i j, In i among -> In j among -> i <> j ->
                    rank among s i (s i) <> rank among s j (s j)).
    { intros i j ? ? other. assert (beats s i (s i) j = true \/ beats s j (s j) i = true) as [one | one].
      { rewrite !beats_spec. destruct (Rtotal_order (s i) (s j)) as [? | [? | ?]]; [auto | | auto].
        destruct (lt_dec j i); [left | right]; (split; [lia | right; split; [lra | lia]]). }
      all: apply (rank_falls among) in one; easy || lia. }
    now apply distinct_images.
  - intros r (i & <- & listed)%in_map_iff. apply in_seq. split; [lia|].
    apply (NoDup_incl_length (l := i :: filter (beats s i (s i)) among)).
    + constructor; [rewrite filter_In, beats_spec; tauto | now apply NoDup_filter].
    + intros j [<- | [? _]%filter_In]; easy.
Qed.

Lemma the_first_places n K : sum (seq 0 n) (fun r => if lt_dec r K then 1 else 0) = Rmin (INR K) (INR n).
Proof.
  induction n as [|n IH]; [cbn; now rewrite Rmin_right by apply pos_INR|].
  rewrite seq_S, sum_append, IH, sum_cons, S_INR. change (sum [] ?f) with 0. cbn [Nat.add]. unfold Rmin.
  destruct lt_dec as [inside%le_INR | outside%Nat.nlt_ge%le_INR]; [rewrite S_INR in inside|];
    do 2 destruct Rle_dec; lra.
Qed.

Lemma sum_permuted {A} (one other : list A) f : Permutation one other -> sum one f = sum other f.
Proof. induction 1; rewrite ?sum_cons; lra. Qed.

Lemma sum_above (among : list nat) s t f : sum among (fun i => f i * exceeds t (s i))
  = sum (filter (fun i => if Rlt_dec t (s i) then true else false) among) f.
Proof.
  induction among as [|i among IH]; [easy|]. rewrite sum_cons, IH. cbn [filter]. unfold exceeds.
  destruct Rlt_dec; rewrite ?sum_cons; lra.
Qed.

(* Only buyers above the level beat one who is above it, so those take the first ranks. *)
Lemma the_highest_fill_each_level among K s t : NoDup among -> 0 <= t ->
  sum among (fun i => serves among K s i (s i) * exceeds t (s i))
  = Rmin (INR K) (sum among (fun i => exceeds t (s i))).
Proof.
  intros distinct some. rewrite (sum_eq among (fun i => exceeds t (s i)) (fun i => 1 * exceeds t (s i))) by (intros; lra).
  rewrite !sum_above. set (test := fun i => if Rlt_dec t (s i) then true else false). set (high := filter test among).
  replace (sum high (fun _ => 1)) with (INR (length high))
    by (induction high as [|? ? IH]; [easy | cbn [length]; rewrite S_INR, sum_cons; lra]).
  rewrite <- the_first_places, <- (sum_permuted _ _ _ (ranks_are_all_taken high s (NoDup_filter _ distinct))).
  unfold sum at 2. rewrite map_map. apply sum_eq. intros i [_ above]%filter_In.
  unfold test in above. destruct Rlt_dec as [higher|]; [|easy]. unfold serves, exceeds.
  replace (rank among s i (s i)) with (rank high s i (s i)); [destruct lt_dec; repeat destruct Rlt_dec; lra|].
  unfold rank, high. f_equal. clear - higher. induction among as [|j among IH]; [easy|]. cbn [filter].
  unfold test at 1. destruct Rlt_dec; [cbn [filter]; now rewrite IH|].
  destruct (beats s i (s i) j) eqn:wins; [apply beats_spec in wins; lra | easy].
Qed.

Lemma serves_rises among K s i x y : NoDup among -> x <= y -> serves among K s i x <= serves among K s i y.
Proof.
  intros distinct more. assert (rank among s i y <= rank among s i x)%nat.
  { apply NoDup_incl_length; [now apply NoDup_filter|]. intro j. rewrite !filter_In, !beats_spec.
    intros (? & ? & order). repeat split; [easy .. |]. destruct more as [? | ->]; [left; lra | easy]. }
  unfold serves, exceeds. do 2 destruct lt_dec; repeat destruct Rlt_dec; lra || lia.
Qed.

(* The market *)

Definition score (market : list buyer) (bids : list R) i := virtual_value (nth i market []) (nth i bids 0).

Definition virtual_surplus market (m : mechanism) :=
  expected market (fun bids => sum (names market) (fun i => gets m bids i * score market bids i)).

Lemma profile_reads market : forall vs p i, In (vs, p) (profiles market) -> (i < length market)%nat ->
  may_have market i (nth i vs 0).
Proof.
  induction market as [|b market IH]; intros values r i profile inside; [cbn in inside; lia|].
  apply in_profiles in profile as (v & p & vs & q & -> & _ & row & others).
  destruct i as [|i]; [now exists p | apply (IH vs q i others); cbn in inside; lia].
Qed.

Lemma surplus_by_levels market levels m : are_levels market levels ->
  virtual_surplus market m = integral 0 levels (fun t =>
    expected market (fun bids => sum (names market) (fun i => gets m bids i * exceeds t (score market bids i)))).
Proof.
  intros [order all]. unfold virtual_surplus, expected. symmetry.
  rewrite (integral_eq levels 0 _ (fun t => sum (profiles market) (fun one => snd one *
    sum (names market) (fun i => gets m (fst one) i * exceeds t (score market (fst one) i)))) order)
    by (intros; apply sum_eq; now intros []).
  rewrite integral_of_a_sum. apply sum_eq. intros [vs p] profile. cbn [fst snd]. f_equal.
  rewrite integral_of_a_sum. apply sum_eq. intros i inside%in_names.
  destruct (profile_reads market vs p i profile inside) as [q row].
  rewrite layers; [lra | easy|]. apply (all _ _ q); [now apply nth_In | easy].
Qed.

Lemma integrand market K t : Forall is_distribution market ->
  winners (map (chance_above t) market) K
  = expected market (fun bids => Rmin (INR K) (sum (names market) (fun i => exceeds t (score market bids i)))).
Proof.
  intro valid. symmetry. apply (expected_winners (fun b v => exceeds t (virtual_value b v)) market valid).
  intros. unfold exceeds. destruct Rlt_dec; auto.
Qed.

Lemma own_surplus market m i : Forall is_distribution market -> (i < length market)%nat ->
  expected market (fun bids => gets m bids i * score market bids i)
  = over (own market i) (fun v => ironed 0 (own market i) v * its_chance market m i v).
Proof.
  intros valid inside. rewrite (mean_by_own_value market _ i valid inside).
  apply (over_eq _ _ _ _ (own_rises market i valid inside)). intros v _.
  unfold its_chance, interim. rewrite <- expected_scaled. apply expected_eq. intros vs p profile.
  unfold score. rewrite (with_bid_reads market i i v vs p), Nat.eqb_refl by easy. apply Rmult_comm.
Qed.

Theorem the_integral_is_a_bound market levels K m : Forall is_distribution market ->
  are_levels market levels -> is_allowed market K m -> earned market m <= myersons_integral market levels K.
Proof.
  intros valid fine allowed. apply Rle_trans with (virtual_surplus market m).
  - unfold earned, virtual_surplus. rewrite !expected_sum. apply sum_le. intros i inside%in_names.
    rewrite own_surplus, (mean_by_own_value market _ i) by easy.
    pose proof (payments_at_most _ _ _ _ 0 0 0 (own_rises market i valid inside)
      (allowed_is_honest market K m i valid inside allowed)) as most. unfold its_payment in most. lra.
  - rewrite (surplus_by_levels market levels m fine). apply integral_le; [apply fine|]. intros t _.
    rewrite integrand by easy. apply expected_monotone; [easy|]. intros vs p profile.
    destruct (proj1 allowed vs p profile) as [each supply]. rewrite Forall_forall in each.
    apply Rmin_glb; [apply Rle_trans with (2 := supply)|]; apply sum_le; intros i range%each;
      unfold exceeds; destruct Rlt_dec; lra.
Qed.

Definition chance_with market K i x := expected market (fun vs => serves (names market) K (score market vs) i x).

(* It serves the K highest positive scores. A fee depends on the buyer's own bid alone. *)
Definition myersons_auction market K := {|
  gets bids i := serves (names market) K (score market bids) i (score market bids i);
  pays bids i := fee (chance_with market K i) 0 (own market i) (nth i bids 0) |}.

Lemma as_one_buyer_sees_it market K i bid : Forall is_distribution market -> (i < length market)%nat ->
  its_chance market (myersons_auction market K) i bid = chance_with market K i (ironed 0 (own market i) bid) /\
  its_payment market (myersons_auction market K) i bid = fee (chance_with market K i) 0 (own market i) bid.
Proof.
  intros valid inside. rewrite <- (expected_constant market (fee _ _ _ _) valid).
  split; apply expected_eq; intros vs p profile; cbn [gets pays myersons_auction];
    [unfold score at 2|]; rewrite (with_bid_reads market i i bid vs p), Nat.eqb_refl by easy; [|easy].
  unfold serves, rank. erewrite filter_ext; [reflexivity|]. intro j. unfold beats, score.
  destruct Nat.eq_dec as [|other%Nat.eqb_neq]; [easy|]. now rewrite (with_bid_reads market i j bid vs p), other.
Qed.

Lemma nothing_without_a_score market K i : Forall is_distribution market -> chance_with market K i 0 = 0.
Proof.
  intro valid. rewrite <- (expected_constant market 0 valid) at 2. apply expected_eq. intros.
  unfold serves, exceeds. destruct lt_dec; repeat destruct Rlt_dec; lra.
Qed.

Lemma it_is_allowed market K : Forall is_distribution market -> is_allowed market K (myersons_auction market K).
Proof.
  intro valid. set (m := myersons_auction market K).
  assert (honest : forall i value lie, may_have market i value ->
    0 <= utility market m i value value /\ utility market m i value lie <= utility market m i value value).
  { intros i value lie [p row]. destruct (le_lt_dec (length market) i) as [|inside]; [now rewrite nth_overflow in row|].
    rewrite !utility_is_interim. unfold m.
    destruct (as_one_buyer_sees_it market K i value valid inside) as [-> ->].
    destruct (as_one_buyer_sees_it market K i lie valid inside) as [-> ->].
    assert (monotone : forall s t, s <= t -> chance_with market K i s <= chance_with market K i t).
    { intros. apply expected_monotone; [easy|]. intros. apply serves_rises; [apply seq_NoDup | easy]. }
    pose proof (the_truth_is_best _ value lie monotone _ _ 0 (own_rises market i valid inside)) as best.
    unfold surplus_by in best. rewrite nothing_without_a_score in best by easy. lra. }
  split; [|split; [intros i v w H _; now apply honest | intros i v H; now apply (honest i v v)]].
  intros bids _ _. cbn [gets m myersons_auction]. split.
  - apply Forall_forall. intros. unfold serves, exceeds. destruct lt_dec; repeat destruct Rlt_dec; lra.
  - eapply Rle_trans; [|apply Rmin_l]. rewrite <- (the_highest_fill_each_level _ K (score market bids) 0 (seq_NoDup (length market) 0) (Rle_refl 0)).
    apply sum_le. intros. unfold serves, exceeds, names. destruct lt_dec; repeat destruct Rlt_dec; lra.
Qed.

Theorem the_integral_is_earned market levels K : Forall is_distribution market -> are_levels market levels ->
  earned market (myersons_auction market K) = myersons_integral market levels K.
Proof.
  intros valid fine. transitivity (virtual_surplus market (myersons_auction market K)).
  - unfold earned, virtual_surplus. rewrite !expected_sum. apply sum_eq. intros i inside%in_names.
    rewrite own_surplus, (mean_by_own_value market _ i) by easy. pose proof (own_rises market i valid inside) as rising.
    rewrite (over_eq _ _ (interim _ _ _) (fee (chance_with market K i) 0 (own market i)) rising)
      by (intros v _; now apply (as_one_buyer_sees_it market K i v)).
    rewrite (fees_are_exact _ _ _ _ rising), nothing_without_a_score, Rmult_0_l, Rminus_0_r by easy.
    apply (over_eq _ _ _ _ rising). intros v _. f_equal. symmetry. now apply as_one_buyer_sees_it.
  - rewrite (surplus_by_levels market levels _ fine). apply integral_eq; [apply fine|]. intros t some.
    rewrite integrand by easy. apply expected_eq. intros. apply the_highest_fill_each_level; [apply seq_NoDup | easy].
Qed.

Theorem myerson_holds : myerson.
Proof.
  intros market K valid. split; [apply there_are_levels|]. intros levels fine. split.
  - intros m allowed. now apply the_integral_is_a_bound.
  - exists (myersons_auction market K). split; [now apply it_is_allowed | now apply the_integral_is_earned].
Qed.
