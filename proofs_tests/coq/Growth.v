(* Proves Short.v, by going through the definitions of `design` from the inside out. A call is
   `fine` if all that it computes is within the bound. A list is `small` if its numbers are short.

   Lengths add under arithmetic, so a fixed formula in short numbers is short, and so is a sum over
   the input: it has O(S·B) bits. Only two definitions feed a result back to themselves. The search
   for τ starts each round from the input again, since an earlier τ only decides which terms are
   summed (`crossing_is_short`). The table of sales keeps a common denominator, which each offer
   multiplies by that of its chance (`an_offer_adds_one_factor`). So a row has O(S²·B) bits, and a
   revenue, which sums at most S terms, O(S³·B). *)

From Coq Require Import ZArith Reals Lia.
Require Import Statement Program Short Heights.
Open Scope Z_scope.

Lemma length_counts b : 0 <= length b.
Proof. induction b; cbn [length]; lia. Qed.

Lemma size_counts m : 0 <= population m < input_size m.
Proof.
  induction m as [| b]; cbn [population input_size]; [| pose proof (length_counts b)]; lia.
Qed.

Local Notation most := (200 * S * S * S).
Local Notation fine := (throughout (short most)).

Lemma powers_rise `{Scale} : 1 <= S <= S * S /\ S * S <= S * S * S.
Proof. pose proof is_a_size. nia. Qed.

Ltac compared := pose proof powers_rise; lia.

Lemma fine_joined `{Scale} a b : fine a -> fine b -> fine (joined a b).
Proof. induction a; cbn [joined throughout]; tauto. Qed.

(* `solved` takes a goal apart by its shape, and leaves each call to the lemmas so far. *)

Create HintDb growth discriminated.

Ltac estimate :=
  first [eassumption | lazymatch goal with
  | |- short _ (IZR 0) => apply short_zero
  | |- short _ (IZR 1) => apply short_one
  | |- short _ (IZR (_ + _)) => rewrite plus_IZR; estimate
  | |- short _ (IZR (_ - _)) => rewrite minus_IZR; estimate
  | |- short _ (_ + _) => apply short_plus; estimate
  | |- short _ (_ - _) => apply short_minus; estimate
  | |- short _ (_ * _) => apply short_times; estimate
  | |- short _ (_ / _) => apply short_quotient; estimate
  | |- short _ (ratio _ _) => unfold ratio; estimate
  | |- short _ (if _ then _ else _) => apply short_either; estimate
  | _ => solve [eauto 4 with growth nocore]
  end].

Ltac measured := eapply short_longer; [estimate | compared].

Ltac solved :=
  lazymatch goal with
  | |- True => exact I
  | |- _ /\ _ => split; solved
  | |- _ <= _ => compared
  | |- short _ _ => measured
  | |- fine Numbers_nil => exact I
  | |- fine (Numbers_cons _ _) => split; solved
  | |- fine (joined _ _) => apply fine_joined; solved
  | |- ?holds (if ?test then _ else _) => destruct test; solved
  | _ => first [assumption | match goal with
      | earlier : _ |- _ => simple apply earlier; solved
      | _ => solve [auto 6 with growth nocore]
      end]
  end.

Local Hint Extern 5 (short ?n _) => assert_fails is_evar n; measured : growth.
Local Hint Extern 5 (_ <= _) => compared : growth.
Local Opaque Z.add Z.sub Z.mul.

(* Parts of the input *)

Definition small_buyer `{Scale} b := throughout_buyer (short 1) b /\ length b <= S.
Definition small_market `{Scale} m := throughout_market (short 1) m /\ input_size m <= S.

Lemma buyer_parts `{Scale} v p rest :
  small_buyer (Buyer_cons v p rest) -> short 1 v /\ short 1 p /\ small_buyer rest.
Proof. unfold small_buyer. cbn. intuition lia. Qed.

Lemma market_parts `{Scale} b rest :
  small_market (Market_cons b rest) -> small_buyer b /\ small_market rest.
Proof.
  unfold small_market, small_buyer. cbn.
  pose proof (length_counts b). pose proof (size_counts rest). intuition lia.
Qed.

Ltac along_buyer b :=
  let small := fresh in induction b as [| v p rest earlier]; intro small;
    [| destruct (buyer_parts _ _ _ small) as (? & ? & ?)]; cbn.

Ltac along_market m :=
  let small := fresh in induction m as [| b rest earlier]; intro small;
    [| destruct (market_parts _ _ small)]; cbn.

Lemma best_is_a_part `{Scale} b tau :
  throughout_buyer (short 1) b ->
  throughout_buyer (short 1) (best b tau) /\ length (best b tau) <= length b.
Proof. induction b; cbn -[gain]; [| destruct (Rltb _ _); cbn]; intuition lia. Qed.

Lemma best_is_small `{Scale} b tau : small_buyer b -> small_buyer (best b tau).
Proof. intros [inputs ?]. destruct (best_is_a_part b tau inputs). split; (assumption || lia). Qed.

Lemma named_is_small `{Scale} m name : small_market m -> small_buyer (buyer_named m name).
Proof. along_market m; [split; cbn |]; solved. Qed.

Lemma rest_is_small `{Scale} m : small_market m -> small_market (Market_rest m).
Proof. along_market m; solved. Qed.

Lemma value_is_short `{Scale} b : throughout_buyer (short 1) b -> short 1 (Buyer_value b).
Proof. destruct b; cbn; [intro; solved | tauto]. Qed.

Lemma small_is_throughout `{Scale} b : small_buyer b -> throughout_buyer (short 1) b.
Proof. now intros []. Qed.

Local Hint Resolve best_is_small named_is_small rest_is_small : growth.
Local Hint Resolve value_is_short small_is_throughout : growth.

(* Sums over the input: two digits for each value or buyer, whatever τ or the price is *)

Lemma sums_over_values `{Scale} b price :
  throughout_buyer (short 1) b ->
  short (2 * length b) (total b) /\ short (2 * length b) (accepts b price) /\
  short (2 * length b) (length b).
Proof.
  induction b as [| v p rest earlier]; cbn; [intro; solved |].
  intros (? & ? & later). destruct (earlier later) as (? & ? & ?). solved.
Qed.

Lemma sums_over_buyers `{Scale} m tau :
  throughout_market (short 1) m ->
  short (2 * input_size m) (sales_at m tau) /\ short (2 * input_size m) (earnings_at m tau) /\
  short (2 * input_size m) (rank m tau) /\ short (2 * input_size m) (population m).
Proof.
  induction m as [| b rest earlier]; cbn; [intro; solved |].
  intros [own later]. destruct (earlier later) as (? & ? & ? & ?).
  destruct (best_is_a_part b tau own) as [choice ?]. pose proof (length_counts (best b tau)).
  destruct (sums_over_values _ 0 choice) as (? & _ & ?). unfold earnings. solved.
Qed.

Ltac as_a_sum sums :=
  let inputs := fresh in intros [inputs ?]; decompose [and] (sums inputs); solved.

Lemma total_is_short `{Scale} b : small_buyer b -> short (2 * S) (total b).
Proof. as_a_sum (sums_over_values b 0). Qed.
Lemma accepts_is_short `{Scale} b price : small_buyer b -> short (2 * S) (accepts b price).
Proof. as_a_sum (sums_over_values b price). Qed.
Lemma length_is_short `{Scale} b : small_buyer b -> short (2 * S) (length b).
Proof. as_a_sum (sums_over_values b 0). Qed.
Lemma sales_are_short `{Scale} m tau : small_market m -> short (2 * S) (sales_at m tau).
Proof. as_a_sum (sums_over_buyers m tau). Qed.
Lemma earnings_are_short `{Scale} m tau : small_market m -> short (2 * S) (earnings_at m tau).
Proof. as_a_sum (sums_over_buyers m tau). Qed.
Lemma rank_is_short `{Scale} m tau : small_market m -> short (2 * S) (rank m tau).
Proof. as_a_sum (sums_over_buyers m tau). Qed.
Lemma population_is_short `{Scale} m : small_market m -> short (2 * S) (population m).
Proof. as_a_sum (sums_over_buyers m 0). Qed.

Local Hint Resolve total_is_short accepts_is_short length_is_short sales_are_short : growth.
Local Hint Resolve earnings_are_short rank_is_short population_is_short : growth.

Lemma total_is_fine `{Scale} b : small_buyer b -> fine (numbers_of_total b).
Proof. along_buyer b; solved. Qed.
Lemma accepts_is_fine `{Scale} b price : small_buyer b -> fine (numbers_of_accepts b price).
Proof. along_buyer b; solved. Qed.
Lemma length_is_fine `{Scale} b : small_buyer b -> fine (numbers_of_length b).
Proof. along_buyer b; solved. Qed.
Lemma population_is_fine `{Scale} m : small_market m -> fine (numbers_of_population m).
Proof. along_market m; solved. Qed.

Local Hint Resolve total_is_fine accepts_is_fine length_is_fine population_is_fine : growth.

Lemma named_is_fine `{Scale} m name : small_market m -> fine (numbers_of_buyer_named m name).
Proof. along_market m; solved. Qed.
Local Hint Resolve named_is_fine : growth.

(* The search for τ *)

Lemma gain_is_fine `{Scale} b tau :
  short (10 * S) tau -> small_buyer b -> fine (numbers_of_gain b tau).
Proof. intros. unfold numbers_of_gain. solved. Qed.
Local Hint Resolve gain_is_fine : growth.

Lemma most_gain_is_fine `{Scale} b tau :
  short (10 * S) tau -> small_buyer b -> fine (numbers_of_most_gain b tau).
Proof. intro. along_buyer b; solved. Qed.
Local Hint Resolve most_gain_is_fine : growth.

Lemma best_is_fine `{Scale} b tau :
  short (10 * S) tau -> small_buyer b -> fine (numbers_of_best b tau).
Proof. intro. along_buyer b; solved. Qed.
Local Hint Resolve best_is_fine : growth.

Lemma sales_are_fine `{Scale} m tau :
  short (10 * S) tau -> small_market m -> fine (numbers_of_sales_at m tau).
Proof. intro. along_market m; solved. Qed.

Lemma earnings_are_fine `{Scale} m tau :
  short (10 * S) tau -> small_market m -> fine (numbers_of_earnings_at m tau).
Proof. intro. along_market m; unfold numbers_of_earnings, earnings; solved. Qed.

Lemma rank_is_fine `{Scale} m tau :
  short (10 * S) tau -> small_market m -> fine (numbers_of_rank m tau).
Proof. intro. along_market m; solved. Qed.
Local Hint Resolve sales_are_fine earnings_are_fine rank_is_fine : growth.

(* Nothing is asked of `low` and `high`: they only decide which terms are summed. *)
Lemma crossing_is_short `{Scale} m low high :
  small_market m -> short (10 * S) (crossing m low high).
Proof. intro. unfold crossing. solved. Qed.
Local Hint Resolve crossing_is_short : growth.

Lemma each_round `{Scale} m K end_ rounds : small_market m -> forall low high,
  short (10 * S) low -> short (10 * S) high ->
  short (10 * S) (narrowed_within rounds m low high K end_) /\
  fine (numbers_of_narrowed_within rounds m low high K end_).
Proof.
  intro small. induction rounds as [| rounds earlier]; intros low high Low High; cbn; [solved |].
  pose proof (crossing_is_short m low high small) as Tau.
  destruct (earlier _ _ Tau High), (earlier _ _ Low Tau).
  unfold numbers_of_crossing, numbers_of_ratio. solved.
Qed.

Lemma top_value_is_short `{Scale} b :
  small_buyer b -> short 1 (top_value b) /\ fine (numbers_of_top_value b).
Proof. along_buyer b; [| destruct earlier; [assumption |]]; solved. Qed.

Lemma top_is_short `{Scale} m : small_market m -> short 1 (top m) /\ fine (numbers_of_top m).
Proof. along_market m; [| destruct earlier, (top_value_is_short b); try assumption]; solved. Qed.

Lemma bracket_is_short `{Scale} m K end_ :
  small_market m -> short (10 * S) (bracket m K end_) /\ fine (numbers_of_bracket m K end_).
Proof.
  intro small. destruct (top_is_short m small).
  unfold bracket, numbers_of_bracket, narrowed, numbers_of_narrowed.
  generalize (Datatypes.S (Z.to_nat (rank m 0 - rank m (top m)))). intro rounds.
  destruct (each_round m K end_ rounds small 0%R (top m)); solved.
Qed.

(* The walk. Each predicate from here on also says that its list has at most n cells. *)

Fixpoint small_lottery `{Scale} n lottery : Prop :=
  match lottery with
  | Lottery_nil => 0 <= n
  | Lottery_cons price _ y rest => short 1 price /\ short (25 * S) y /\ small_lottery (n - 1) rest
  end.

Fixpoint small_point `{Scale} point : Prop :=
  match point with
  | Point_nil => True
  | Point_cons lottery rest => small_lottery 2 lottery /\ small_point rest
  end.

Lemma lowering_is_short `{Scale} m low high room :
  small_market m -> short (4 * S) room -> short (22 * S) (lowering m low high room).
Proof. intros. unfold lowering. solved. Qed.

Lemma mix_is_small `{Scale} cheap dear weight :
  small_buyer cheap -> small_buyer dear -> short (22 * S) weight ->
  small_lottery 2 (mix cheap dear weight) /\ fine (numbers_of_mix cheap dear weight).
Proof.
  intros. split; [| unfold numbers_of_mix; solved].
  unfold mix. do 2 destruct (orb _ _); cbn; solved.
Qed.

Lemma walk_is_small `{Scale} m low high room :
  short (10 * S) low -> short (10 * S) high -> short (4 * S) room -> small_market m ->
  small_point (walk m low high room) /\ fine (numbers_of_walk m low high room).
Proof.
  intros ? ? ?. along_market m; [solved |]. destruct earlier; [assumption |].
  destruct (mix_is_small (best b low) (best b high) (lowering (Market_cons b rest) low high room));
    [auto using best_is_small, lowering_is_short .. |].
  unfold numbers_of_lowering, numbers_of_ratio. solved.
Qed.

(* The variables Z(i). Sorting and redrawing only move numbers. *)

Fixpoint small_variables `{Scale} n s : Prop :=
  match s with
  | Variables_nil => 0 <= n
  | Variables_cons _ z _ rest => short (106 * S) z /\ small_variables (n - 1) rest
  end.

Fixpoint small_offers `{Scale} n offers : Prop :=
  match offers with
  | Offers_nil => 0 <= n
  | Offers_cons _ price rest => short (106 * S) price /\ small_offers (n - 1) rest
  end.

Lemma lottery_is_short `{Scale} lottery :
  small_lottery 2 lottery ->
  short (54 * S) (paid lottery) /\ short (52 * S) (bought lottery) /\
  fine (numbers_of_paid lottery) /\ fine (numbers_of_bought lottery) /\
  short 1 (cheap_price lottery) /\ short 1 (dear_price lottery).
Proof.
  assert (counts : forall l n, small_lottery n l -> 0 <= n).
  { induction l; cbn; [easy |]. intros n (_ & _ & ?%IHl). lia. }
  destruct lottery as [| ? ? ? [| ? ? ? [| ? ? ? rest]]]; cbn; intro small; decompose [and] small;
    [solved .. | assert (0 <= 2 - 1 - 1 - 1) by eauto; lia].
Qed.

Lemma point_parts `{Scale} point :
  small_point point -> small_lottery 2 (Point_lottery point) /\ small_point (Point_rest point).
Proof. destruct point; cbn; intuition lia. Qed.

Lemma mixed_is_small `{Scale} point : small_point point -> small_lottery 2 (mixed point).
Proof. induction point; cbn; [| destruct (is_pure _)]; intuition lia. Qed.

Lemma variables_are_small `{Scale} m : small_market m -> forall point n,
  small_point point -> population m <= n ->
  small_variables n (variables m point) /\ fine (numbers_of_variables m point).
Proof.
  along_market m; intros point n [own later]%point_parts ?; [solved |].
  pose proof (size_counts rest). decompose [and] (lottery_is_short _ own).
  destruct (earlier ltac:(assumption) _ (n - 1) later); [lia |].
  unfold numbers_of_ratio. destruct (Point_empty point); cbn; solved.
Qed.

Lemma placed_is_small `{Scale} s name z u : short (106 * S) z -> forall n,
  small_variables (n - 1) s -> small_variables n (placed s name z u).
Proof. intro. induction s; cbn; [| destruct (Rleb _ _); cbn]; intuition. Qed.

Lemma sorted_is_small `{Scale} s : forall n, small_variables n s -> small_variables n (by_price s).
Proof. induction s; cbn; [easy |]. intros n []. auto using placed_is_small. Qed.

Lemma redrawn_is_small `{Scale} s name z u : short (106 * S) z -> forall n,
  small_variables n s -> small_variables n (redrawn s name z u).
Proof. intro. induction s; cbn; [| destruct (Reqb _ _); cbn]; intuition. Qed.

Lemma posted_is_small `{Scale} s :
  forall n m, small_variables n s -> n <= m -> small_offers m (posted s).
Proof.
  induction s as [| name z u rest earlier]; cbn; [lia |]. intros n m [? later] ?.
  destruct (Reqb _ _); [| split; [assumption |]]; apply (earlier _ _ later); lia.
Qed.

Lemma placed_is_fine `{Scale} s name z u : fine (numbers_of_placed s name z u).
Proof. induction s; cbn; solved. Qed.
Local Hint Resolve placed_is_fine : growth.

Lemma sorted_is_fine `{Scale} s : fine (numbers_of_by_price s).
Proof. induction s; cbn; solved. Qed.
Lemma redrawn_is_fine `{Scale} s name z u : fine (numbers_of_redrawn s name z u).
Proof. induction s; cbn; solved. Qed.
Lemma posted_is_fine `{Scale} s : fine (numbers_of_posted s).
Proof. induction s; cbn; solved. Qed.
Lemma mixed_is_fine `{Scale} point : fine (numbers_of_mixed point).
Proof. induction point; cbn; unfold numbers_of_is_pure; solved. Qed.
Lemma mixer_is_fine `{Scale} m : small_market m -> forall point, fine (numbers_of_mixer m point).
Proof. along_market m; intro; unfold numbers_of_is_pure; solved. Qed.
Local Hint Resolve sorted_is_fine redrawn_is_fine posted_is_fine : growth.
Local Hint Resolve mixed_is_fine mixer_is_fine : growth.

(* The table of sales *)

Fixpoint rows_over `{Scale} d digits n counts : Prop :=
  match counts with
  | Counts_nil => 0 <= n
  | Counts_cons chance rest => over d digits chance /\ rows_over d digits (n - 1) rest
  end.

Lemma rows_count `{Scale} {d digits counts} : forall {n}, rows_over d digits n counts -> 0 <= n.
Proof. induction counts; cbn; [easy |]. intros n [_ ?%IHcounts]. lia. Qed.

Lemma offers_count `{Scale} {offers} : forall {n}, small_offers n offers -> 0 <= n.
Proof. induction offers; cbn; [easy |]. intros n [_ ?%IHoffers]. lia. Qed.

Lemma a_new_row `{Scale} {d e digits q own one_fewer} :
  over e (2 * S) q -> over d digits own -> over d digits one_fewer ->
  over (e * d) (digits + 4 * S) ((1 - q) * own + q * one_fewer).
Proof.
  intros Q Own Fewer. pose proof (over_plus (over_one Q) (over_opp Q)) as Refusal.
  assert (Sale : over e (2 * S + 1) q) by (apply (over_longer _ Q); lia).
  apply (over_longer _ (over_plus (over_times Refusal Own) (over_times Sale Fewer))). compared.
Qed.

Lemma an_offer_adds_one_factor `{Scale} d e digits q counts :
  over e (2 * S) q -> digits <= 4 * S * S -> forall n one_fewer,
  rows_over d digits (n - 1) counts -> over d digits one_fewer ->
  rows_over (e * d) (digits + 4 * S) n (after_an_offer counts q one_fewer) /\
  fine (numbers_of_after_an_offer counts q one_fewer).
Proof.
  intros Q ?. assert (short (2 * S) q) by now exists e.
  induction counts as [| own rest earlier]; cbn; intros n one_fewer rows Fewer;
    assert (short digits one_fewer) by (now exists d); pose proof (over_has_digits Fewer).
  - pose proof (a_new_row Q (over_zero Fewer) Fewer). solved.
  - destruct rows as [Own later]. assert (short digits own) by now exists d.
    pose proof (a_new_row Q Own Fewer). destruct (earlier _ _ later Own). solved.
Qed.

Lemma table_is_short `{Scale} m offers :
  small_market m -> forall n, small_offers n offers -> n <= S ->
  (exists d, over d (4 * S * n) 0 /\ rows_over d (4 * S * n) (n + 1) (counts_of offers m)) /\
  fine (numbers_of_counts_of offers m).
Proof.
  intro small. pose proof is_a_size.
  induction offers as [| name price rest earlier]; cbn; intros n Offers ?.
  - assert (One : over 1 (4 * S * n) 1) by (apply (over_longer _ one_is_whole); nia).
    pose proof (over_zero One). split; [exists 1 |]; solved.
  - destruct Offers as [_ later]. destruct (earlier _ later) as [(d & Zero & rows) ?]; [lia |].
    destruct (accepts_is_short _ price (named_is_small m name small)) as [e Q].
    replace (n - 1 + 1) with (n + 1 - 1) in rows by lia.
    assert (Digits : 4 * S * (n - 1) <= 4 * S * S) by nia.
    destruct (an_offer_adds_one_factor _ _ _ _ _ Q Digits _ _ rows Zero).
    pose proof (over_zero (a_new_row Q Zero Zero)).
    replace (4 * S * n) with (4 * S * (n - 1) + 4 * S) by lia. split; [exists (e * d) |]; solved.
Qed.

Lemma a_sum_of_rows `{Scale} d digits counts : over d digits 0 -> forall n (K : Z) k,
  rows_over d digits n counts -> short k K -> digits + n <= most -> k + n <= most ->
  over d (digits + n) (chance_below counts K) /\ fine (numbers_of_chance_below counts K).
Proof.
  intro Zero. induction counts as [| own rest earlier]; intros n K k rows ? ? ?;
    assert (over d (digits + n) 0)
      by (apply (over_longer _ Zero); pose proof (rows_count rows); lia); cbn; [solved |].
  destruct rows as [Own later]. pose proof (rows_count later).
  destruct (earlier _ (K - 1) (k + 1) later) as [Rest ?]; [solved .. |].
  assert (over d (digits + n) (own + chance_below rest (K - 1))).
  { replace (digits + n) with (digits + (n - 1) + 1) by lia.
    refine (over_plus (over_longer _ Own _) Rest). lia. }
  assert (short (digits + n) (own + chance_below rest (K - 1))) by now exists d. solved.
Qed.

Lemma revenue_is_short `{Scale} m (K : Z) offers : small_market m -> short 1 K -> forall n,
  small_offers n offers -> n <= S ->
  short (115 * S * S * n) (revenue_by_table offers m K) /\
  fine (numbers_of_revenue_by_table offers m K).
Proof.
  intros small Units. pose proof is_a_size.
  induction offers as [| name price rest earlier]; intros n Offers ?;
    assert (0 <= S * S * n <= S * S * S) by (pose proof (offers_count Offers); nia);
    cbn; [solved |].
  destruct Offers as [? later]. destruct (earlier _ later); [lia |].
  destruct (table_is_short m rest small _ later) as [(d & Zero & rows) ?]; [lia |].
  assert (S * n <= S * S) by nia.
  destruct (a_sum_of_rows _ _ _ Zero _ K 1 rows Units); [compared .. |].
  assert (short (4 * S * (n - 1) + (n - 1 + 1)) (chance_below (counts_of rest m) K))
    by now exists d.
  solved.
Qed.

(* The whole run *)

Lemma rounded_is_fine `{Scale} m point (K : Z) :
  small_market m -> small_point point -> short 1 K -> fine (numbers_of_rounded m point K).
Proof.
  intros small Point Units. destruct (variables_are_small m small point S Point) as [Zs ?].
  { destruct small. pose proof (size_counts m). lia. }
  decompose [and] (lottery_is_short _ (mixed_is_small _ Point)).
  assert (either_draw : forall name z u, short (106 * S) z -> fine (numbers_of_revenue_by_table
    (posted (by_price (redrawn (by_price (variables m point)) name z u))) m K)).
  { intros. apply (revenue_is_short m K _ small Units S); [apply (posted_is_small _ S) |];
      auto using sorted_is_small, redrawn_is_small, Z.le_refl. }
  unfold numbers_of_rounded, numbers_of_dear_chance, numbers_of_dear_price, numbers_of_cheap_price.
  solved.
Qed.

Lemma design_is_fine `{Scale} m (K : Z) :
  small_market m -> short 1 K -> fine (numbers_of_design m K).
Proof.
  intros small ?. destruct (bracket_is_short m K 0 small), (bracket_is_short m K 1 small).
  destruct (walk_is_small m (bracket m K 0) (bracket m K 1) (K - sales_at m (bracket m K 1)));
    [solved .. |].
  pose proof rounded_is_fine. unfold numbers_of_design. solved.
Qed.

Theorem short_numbers_holds : short_numbers.
Proof.
  intros market K H is_base inputs units.
  assert (is_size : 1 <= input_size market) by (pose proof (size_counts market); lia).
  pose (scale := Build_Scale _ _ is_base is_size).
  assert (digit : forall x, has_height H x -> short 1 x).
  { intros x ?. apply short_is_a_height. now rewrite Z.pow_1_r. }
  assert (in_buyers : forall b, throughout_buyer (has_height H) b -> throughout_buyer (short 1) b).
  { induction b; cbn; intuition. }
  assert (in_markets : forall m,
    throughout_market (has_height H) m -> throughout_market (short 1) m).
  { induction m; cbn; intuition. }
  generalize (design_is_fine market K (conj (in_markets _ inputs) (Z.le_refl _)) (digit _ units)).
  replace (200 * input_size market ^ 3) with most by (change S with (input_size market); ring).
  induction (numbers_of_design market K); cbn [throughout]; [easy |].
  intros [?%short_is_a_height ?]. auto.
Qed.
