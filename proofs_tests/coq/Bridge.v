(* From the claims of Statement.v to the theorem of Plain.v. Nobody needs to read this.

   A plain buyer is sorted into a Buyer, which changes no average. A mechanism's interim rules are
   an Auction. Offers that ask nobody twice earn, on average, what `revenue` says. *)

Require Import Statement Base.
Require Constant.
From Coq Require Import Arith ZArith List.
Require Import Plain Expectation.
Import ListNotations.
Open Scope R_scope.

Local Notation length := Datatypes.length.

Lemma le_true a b : Rleb a b = true <-> a <= b.
Proof. split; [apply le'yes | apply le'is]. Qed.

Lemma whole_equal a b : Reqb (IZR a) (IZR b) = Z.eqb a b.
Proof.
  destruct (Z.eqb_spec a b) as [-> | differ]; [now apply eq'is|].
  apply so'no. now intros H%eq'yes%eq_IZR.
Qed.

(* Buyers *)

Fixpoint over (b : Buyer) (f : R -> R) : R :=
  match b with Buyer_nil => 0 | Buyer_cons v p rest => p * f v + over rest f end.

Fixpoint merged v p (b : Buyer) : Buyer :=
  match b with
  | Buyer_nil => Buyer_cons v p Buyer_nil
  | Buyer_cons w q rest =>
      if Rlt_dec w v then Buyer_cons w q (merged v p rest)
      else if Rlt_dec v w then Buyer_cons v p b else Buyer_cons w (p + q) rest
  end.

Definition sorted : buyer -> Buyer :=
  fold_right (fun '(v, p) b => if Req_EM_T p 0 then b else merged v p b) Buyer_nil.

Lemma over_sorted b f : over (sorted b) f = average b f.
Proof.
  induction b as [|[v p] b IH]; [easy|]. rewrite average_cons, <- IH. clear IH.
  cbn. fold (sorted b). destruct Req_EM_T as [-> | _]; [lra|].
  induction (sorted b) as [|w q rest IH]; [easy|]. cbn.
  destruct Rlt_dec; [|destruct Rlt_dec; [|replace w with v by lra]]; cbn; lra.
Qed.

(* The values rise, each can occur, and all have the property P. *)
Fixpoint rise_within (P : R -> Prop) (b : Buyer) : Prop :=
  match b with
  | Buyer_nil => True
  | Buyer_cons v p rest => P v /\ 0 < p /\ rise_within (fun w => P w /\ v < w) rest
  end.

Lemma rise_within_more b : forall P Q : R -> Prop,
  (forall v, P v -> Q v) -> rise_within P b -> rise_within Q b.
Proof.
  induction b as [|v p rest IH]; [easy|]. intros P Q H (own & mass & higher).
  repeat split; auto. revert higher. apply IH. intros w []. auto.
Qed.

Lemma merged_rises v p b : forall P : R -> Prop,
  P v -> 0 < p -> rise_within P b -> rise_within P (merged v p b).
Proof.
  induction b as [|w q rest IH]; [easy|]. intros P own mass (low & chance & higher). cbn.
  destruct Rlt_dec; [|destruct Rlt_dec]; cbn; repeat split; auto; [|lra].
  revert higher. apply rise_within_more. intros x []. repeat split; auto. lra.
Qed.

Lemma sorted_rises b (P : R -> Prop) :
  (forall v p, In (v, p) b -> P v /\ 0 <= p) -> rise_within P (sorted b).
Proof.
  induction b as [|[v p] b IH]; [easy|]. intro H. cbn in H |- *. fold (sorted b).
  destruct (H v p); [auto|]. destruct Req_EM_T; [auto|]. apply merged_rises; auto. lra.
Qed.

Lemma it_rises b : rise_within (Rle 0) b -> rises b = true.
Proof.
  induction b as [|v p rest IH]; [easy|]. intros (value & mass & higher). cbn [rises].
  rewrite IH by (revert higher; apply rise_within_more; tauto).
  rewrite (le'is _ _ value), (lt'is _ _ mass). destruct rest; [easy|].
  destruct higher as [[_ above] _]. cbn. now rewrite (lt'is _ _ above).
Qed.

Definition buys price v := if Rle_dec price v then 1 else 0.

Lemma total_is_over b : total b = over b (fun _ => 1).
Proof. induction b; cbn; lra. Qed.

Lemma accepts_is_over b price : accepts b price = over b (buys price).
Proof. induction b; cbn; [easy|]. unfold Rleb, buys at 1. destruct Rle_dec; lra. Qed.

(* Markets. A Market has the last buyer in front, so it is built from the first k. *)

Fixpoint market_of (market : list buyer) (k : nat) : Market :=
  match k with
  | O => Market_nil
  | S i => Market_cons (sorted (nth i market [])) (market_of market i)
  end.

Lemma its_population market k : population (market_of market k) = Z.of_nat k.
Proof. induction k; cbn [market_of population]; lia. Qed.

Lemma its_buyer market k i :
  (i < k)%nat -> buyer_named (market_of market k) (Z.of_nat i) = sorted (nth i market []).
Proof.
  induction k as [|k IH]; [easy|]. intro inside. cbn [market_of buyer_named].
  rewrite its_population, whole_equal.
  case Z.eqb_spec; [now intros ->%Nat2Z.inj | intro; apply IH; lia].
Qed.

Lemma each_is_a_distribution market i :
  Forall is_distribution market -> (i < length market)%nat -> is_distribution (nth i market []).
Proof. rewrite Forall_forall. auto using nth_In. Qed.

Lemma it_is_a_market market k : Forall is_distribution market -> (k <= length market)%nat ->
  is_market (market_of market k) = true.
Proof.
  intro valid. induction k as [|i IH]; [easy|]. intro inside. cbn [market_of is_market].
  pose proof (each_is_a_distribution market i valid inside) as own.
  rewrite IH, total_is_over, over_sorted, average_constant, (eq'is 1 1) by (easy || lia).
  rewrite it_rises; [easy|]. apply sorted_rises. destruct own as [signs _].
  rewrite Forall_forall in signs. intros v p H. exact (signs _ H).
Qed.

(* Posted prices. `earns` and `outlasts` take the first offer first, as `takings` does. *)

Fixpoint earns (q : nat -> R -> R) (offers : list (nat * R)) (K : nat) : R :=
  match offers, K with
  | (i, price) :: later, S k =>
      q i price * (price + earns q later k) + (1 - q i price) * earns q later K
  | _, _ => 0
  end.

Fixpoint outlasts (q : nat -> R -> R) (offers : list (nat * R)) (K : nat) : R :=
  match offers, K with
  | _, O => 0
  | [], _ => 1
  | (i, price) :: later, S k => q i price * outlasts q later k + (1 - q i price) * outlasts q later K
  end.

Lemma nothing_outlasts q offers : outlasts q offers 0 = 0.
Proof. now destruct offers as [|[]]. Qed.

Lemma one_more_offer q i price offers : forall K,
  outlasts q (offers ++ [(i, price)]) K
    = q i price * outlasts q offers (pred K) + (1 - q i price) * outlasts q offers K /\
  earns q (offers ++ [(i, price)]) K = earns q offers K + price * q i price * outlasts q offers K.
Proof.
  induction offers as [|[j asked] later IH]; intros [|k].
  - cbn. split; ring.
  - destruct k; cbn; split; ring.
  - cbn. split; ring.
  - cbn [app earns outlasts pred]. destruct (IH k) as [-> ->], (IH (S k)) as [-> ->].
    destruct k; cbn [pred]; rewrite ?nothing_outlasts; split; ring.
Qed.

Fixpoint in_order (o : Offers) : list (nat * R) :=
  match o with
  | Offers_nil => []
  | Offers_cons name price rest => in_order rest ++ [(Z.to_nat name, price)]
  end.

Lemma offers_are_counted o name : (0 <= offers_to o name)%Z.
Proof. induction o; cbn [offers_to]; [|destruct Reqb]; lia. Qed.

Definition once_each n o :=
  forall name, (offers_to o name <= 1 /\ (offers_to o name = 0 \/ 0 <= name < Z.of_nat n))%Z.

Lemma once_each_cons n name price o : once_each n (Offers_cons name price o) ->
  once_each n o /\ offers_to o name = 0%Z /\ (0 <= name < Z.of_nat n)%Z.
Proof.
  intro H. split.
  - intro other. specialize (H other). cbn [offers_to] in H.
    pose proof (offers_are_counted o other). destruct Reqb; lia.
  - specialize (H name). cbn [offers_to] in H. rewrite whole_equal, Z.eqb_refl in H.
    pose proof (offers_are_counted o name). lia.
Qed.

Lemma they_are_distinct n o : once_each n o -> NoDup (map fst (in_order o)) /\
  forall i, In i (map fst (in_order o)) -> (i < n)%nat /\ (offers_to o (Z.of_nat i) > 0)%Z.
Proof.
  induction o as [|name price o IH]; [now repeat constructor|].
  intros ([distinct asked]%IH & new & inside)%once_each_cons.
  cbn [in_order offers_to]. rewrite map_app. split.
  - rewrite <- (rev_involutive (_ ++ _)), rev_app_distr. apply NoDup_rev.
    constructor; [|now apply NoDup_rev]. intros H%in_rev%asked. cbn in H.
    rewrite Z2Nat.id in H; lia.
  - intros i H%in_app_iff. rewrite whole_equal. pose proof (offers_are_counted o (Z.of_nat i)).
    cbn in H. case Z.eqb_spec; destruct H as [H%asked | H]; lia.
Qed.

Definition demand (market : list buyer) i price := average (nth i market []) (buys price).

Lemma revenue_is_earns market o : once_each (length market) o ->
  let M := market_of market (length market) in
  (forall K, unit_left o M K = outlasts (demand market) (in_order o) (Z.to_nat K)) /\
  (forall K, revenue o M K = earns (demand market) (in_order o) (Z.to_nat K)).
Proof.
  intros once M. induction o as [|name price o IH].
  - split; intro K; [|easy]. cbn. unfold Rleb.
    destruct Rle_dec as [H%le_IZR | H%Rnot_le_lt%lt_IZR], (Z.to_nat K) eqn:?; easy || lia.
  - destruct (once_each_cons _ _ _ _ once) as (before & _ & inside), (IH before) as [stock earlier].
    assert (q : accepts (buyer_named M name) price = demand market (Z.to_nat name) price).
    { rewrite <- (Z2Nat.id name) at 1 by lia. unfold M.
      now rewrite its_buyer, accepts_is_over, over_sorted by lia. }
    split; intro K; cbn [unit_left revenue in_order]; rewrite q, !stock, ?earlier;
      destruct (one_more_offer (demand market) (Z.to_nat name) price (in_order o) (Z.to_nat K));
      replace (Z.to_nat (K - 1)) with (pred (Z.to_nat K)) by lia; lra.
Qed.

Lemma takings_ignore market i bid vs p offers :
  In (vs, p) (profiles market) -> (i < length market)%nat -> ~ In i (map fst offers) ->
  forall K, takings offers K (with_bid i bid vs) = takings offers K vs.
Proof.
  intros profile inside. induction offers as [|[j price] later IH]; [easy|].
  cbn [map fst In]. intros new [|k]; [easy|]. cbn [takings].
  rewrite !IH, (with_bid_reads market i j bid vs p) by tauto. case Nat.eqb_spec; tauto.
Qed.

Lemma earns_is_expected market offers : Forall is_distribution market ->
  NoDup (map fst offers) -> (forall i, In i (map fst offers) -> (i < length market)%nat) ->
  forall K, expected market (takings offers K) = earns (demand market) offers K.
Proof.
  intro valid. induction offers as [|[i price] later IH]; cbn [map fst In].
  { intros _ _ K. exact (expected_constant market 0 valid). }
  intros [new distinct]%NoDup_cons_iff known [|k]; [exact (expected_constant market 0 valid)|].
  assert (inside : (i < length market)%nat) by auto. cbn [earns]. rewrite <- !IH by auto.
  set (yes := expected market (takings later k)). set (no := expected market (takings later (S k))).
  rewrite (total_expectation market _ i valid inside).
  rewrite (average_same _ _ (fun v => (price + yes - no) * buys price v + no * 1)).
  - rewrite average_linear, average_constant by now apply each_is_a_distribution.
    unfold demand. ring.
  - intros v _ _. unfold interim, expected. fold (average (profiles market)).
    change (sum (profiles market) ?g) with (average (profiles market)
      (fun vs => takings ((i, price) :: later) (S k) (with_bid i v vs))).
    rewrite (average_same _ _ (fun vs =>
      buys price v * (price * 1 + 1 * takings later k vs)
      + (1 - buys price v) * takings later (S k) vs)).
    + rewrite !average_linear. change (average (profiles market)) with (expected market).
      rewrite expected_constant by easy. fold yes no. ring.
    + intros vs p H. cbn [takings].
      rewrite (with_bid_reads market i i v vs p), Nat.eqb_refl, !(takings_ignore market i v vs p)
        by easy.
      unfold buys. destruct Rle_dec; ring.
Qed.

(* Mechanisms *)

Fixpoint rule_of (win pay : R -> R) (b : Buyer) : Rule :=
  match b with
  | Buyer_nil => Rule_nil
  | Buyer_cons v _ rest => Rule_cons (win v) (pay v) (rule_of win pay rest)
  end.

Definition its_chance market (m : mechanism) i := interim market i (fun bids => gets m bids i).
Definition its_payment market (m : mechanism) i := interim market i (fun bids => pays m bids i).

Fixpoint auction_of market m (k : nat) : Auction :=
  match k with
  | O => Auction_nil
  | S i => Auction_cons
      (rule_of (its_chance market m i) (its_payment market m i) (sorted (nth i market [])))
      (auction_of market m i)
  end.

Lemma rule_averages win pay b :
  wins b (rule_of win pay b) = over b win /\ Statement.pays b (rule_of win pay b) = over b pay.
Proof. induction b; cbn; lra. Qed.

Lemma rule_is_truthful (P : R -> Prop) win pay b :
  (forall v, P v -> 0 <= win v <= 1 /\ 0 <= v * win v - pay v) ->
  (forall v w, P v -> P w -> v * win w - pay w <= v * win v - pay v) ->
  rise_within P b -> is_truthful b (rule_of win pay b) = true.
Proof.
  intros fair honest. induction b as [|v p rest IH]; [easy|]. intros (own & _ & higher).
  apply (rise_within_more _ _ P) in higher; [|tauto]. destruct (fair v own) as [[] ?].
  cbn. rewrite (IH higher), !andb_true_iff, !le_true. repeat split; auto.
  destruct rest as [|w q rest]; [easy|]. destruct higher as [next _].
  cbn. rewrite andb_true_iff, !le_true. auto.
Qed.

Lemma utility_is_interim market m i v bid :
  utility market m i v bid = v * its_chance market m i bid - its_payment market m i bid.
Proof.
  transitivity (v * its_chance market m i bid + -1 * its_payment market m i bid); [|lra].
  etransitivity; [|apply (average_linear (profiles market))].
  apply (average_same (profiles market)). intros. unfold with_bid. cbv zeta. lra.
Qed.

Lemma auction_is_truthful market K m k : Forall is_distribution market ->
  never_oversells market K m -> truthful market m -> voluntary market m ->
  (k <= length market)%nat -> all_truthful (market_of market k) (auction_of market m k) = true.
Proof.
  intros valid supply honest fair. induction k as [|i IH]; [easy|]. intro inside.
  cbn. rewrite IH, andb_true_r by lia. apply (rule_is_truthful (may_have market i)).
  - intros v own. split; [|rewrite <- utility_is_interim; auto].
    assert (chances : forall vs p, In (vs, p) (profiles market) ->
      0 <= gets m (with_bid i v vs) i <= 1).
    { intros vs p H. destruct (with_bid_is_a_profile market i v vs p H own) as [q [all _]%supply].
      rewrite Forall_forall in all. apply all, in_seq. lia. }
    rewrite <- (expected_constant market 0 valid), <- (expected_constant market 1 valid).
    split; apply expected_monotone; auto; apply chances.
  - intros. rewrite <- !utility_is_interim. auto.
  - apply sorted_rises. intros v p H. split; [now exists p|].
    destruct (each_is_a_distribution market i valid inside) as [signs _].
    rewrite Forall_forall in signs. apply (signs _ H).
Qed.

Lemma auction_averages market m k : Forall is_distribution market -> (k <= length market)%nat ->
  let M := market_of market k in
  auction_sales M (auction_of market m k) = expected market (fun vs => sum (seq 0 k) (gets m vs)) /\
  auction_revenue M (auction_of market m k) = expected market (fun vs => sum (seq 0 k) (pays m vs)).
Proof.
  intro valid. change (expected market) with (average (profiles market)). rewrite !average_of_sum.
  induction k as [|i IH]; [easy|]. intro inside. rewrite seq_S, !sum_append, !sum_cons.
  cbn -[sum average]. destruct IH as [-> ->]; [lia|].
  edestruct rule_averages as [-> ->]. rewrite !over_sorted. unfold its_chance, its_payment.
  rewrite <- !total_expectation by easy. change (expected market) with (average (profiles market)).
  change (sum [] ?f) with 0. lra.
Qed.

(* The theorem *)

Lemma stirling_is_a_share K : 1 <= K -> 0 <= 1 - 1 / sqrt (2 * PI * K).
Proof.
  intro units. pose proof PI2_1. assert (inside : 1 <= 2 * PI * K) by nra.
  apply sqrt_le_1_alt in inside. rewrite sqrt_1 in inside.
  assert (sqrt (2 * PI * K) * (1 / sqrt (2 * PI * K)) = 1) by (field; lra). nra.
Qed.

Theorem plain_from_the_claims design :
  one_offer_each design -> share_of_any_auction design -> stirlings_form design ->
  Plain.theorem_14.
Proof.
  intros one_each share form market K valid units.
  set (n := length market). set (o := design (market_of market n) (Z.of_nat K)).
  pose proof (it_is_a_market market n valid (le_n _)) as is_one.
  assert (some : 1 <= IZR (Z.of_nat K)) by (apply IZR_le; lia).
  assert (once : once_each n o).
  { intro name. pose proof (offers_are_counted o name).
    pose proof (le_IZR _ _ (one_each _ _ name is_one some)) as most. fold o in most.
    rewrite its_population in most. unfold Rleb, Rltb in most.
    destruct Rle_dec as [?%le_IZR|], Rlt_dec as [?%lt_IZR|]; cbn [andb] in most; lia. }
  destruct (they_are_distinct n o once) as [distinct asked].
  exists (in_order o). split; [easy|]. split; [intros i H%asked; apply in_seq; lia|].
  rewrite earns_is_expected by (easy || apply asked).
  destruct (revenue_is_earns market o once) as [_ earned]. specialize (earned (Z.of_nat K)).
  rewrite Nat2Z.id in earned. rewrite <- earned. fold n. clear earned.
  assert (main : forall m, never_oversells market K m -> truthful market m -> voluntary market m ->
    c (Z.of_nat K) * expected market (fun bids => sum (names market) (pays m bids))
    <= revenue o (market_of market n) (Z.of_nat K)).
  { intros m supply honest fair. destruct (auction_averages market m n valid (le_n _)) as [sold paid].
    unfold names. fold n. rewrite <- paid.
    apply share; [easy | easy | now apply (auction_is_truthful market K) |].
    rewrite sold, <- INR_IZR_INZ, <- (expected_constant market (INR K) valid).
    apply expected_monotone; [easy | apply supply]. }
  (* A mechanism may lose money, so the smaller factor needs the offers to earn 0 or more. *)
  assert (solvent : 0 <= revenue o (market_of market n) (Z.of_nat K)).
  { set (closed := {| gets _ _ := 0; pays _ _ := 0 |}).
    assert (nothing : forall i v bid, utility market closed i v bid = 0)
      by (intros; unfold utility; cbn [gets pays closed]; rewrite expected_constant by easy; lra).
    eapply Rle_trans; [|apply (main closed)].
    - cbn [pays closed]. rewrite sum_of_zeros, expected_constant by easy. lra.
    - intros bids p _. cbn [gets closed]. rewrite sum_of_zeros, Forall_forall.
      split; [intros; lra | apply pos_INR].
    - intros i v w _ _. rewrite !nothing. lra.
    - intros i v _. rewrite nothing. lra. }
  intros m supply honest fair. specialize (main m supply honest fair). cbv zeta.
  pose proof (Constant.stirling form _ some) as smaller. pose proof (stirling_is_a_share _ some).
  rewrite <- Constant.closed_form, Nat2Z.id, <- INR_IZR_INZ in *.
  split; [lra|]. set (auction := expected market _) in *. destruct (Rle_dec 0 auction); nra.
Qed.
