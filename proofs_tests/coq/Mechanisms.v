(* A mechanism of Plain.v as each buyer sees it, and the bound that a multiplier puts on it. *)

From Coq Require Import Arith Reals List Lra Lia.
Require Import Statement Plain Expectation Bridge.
Import ListNotations.
Open Scope R_scope.
Local Notation length := Datatypes.length.

Definition earned market (m : mechanism) :=
  expected market (fun bids => sum (names market) (pays m bids)).

Definition is_allowed market K m :=
  never_oversells market K m /\ truthful market m /\ voluntary market m.

(* Sums *)

Lemma sum_le {A} (items : list A) f g :
  (forall x, In x items -> f x <= g x) -> sum items f <= sum items g.
Proof.
  induction items as [|x items IH]; intro H; [apply Rle_refl|]. rewrite !sum_cons.
  apply Rplus_le_compat; [apply H; now left | apply IH; intros; apply H; now right].
Qed.

Lemma sum_eq {A} (items : list A) f g :
  (forall x, In x items -> f x = g x) -> sum items f = sum items g.
Proof. intro H. apply Rle_antisym; apply sum_le; intros x ->%H; apply Rle_refl. Qed.

Lemma sum_linear {A} (items : list A) f a g :
  sum items (fun x => f x + a * g x) = sum items f + a * sum items g.
Proof. induction items as [|x items IH]; [cbn; lra | rewrite !sum_cons, IH; lra]. Qed.

Lemma sum_by_name {A} (items : list A) default f :
  sum (seq 0 (length items)) (fun i => f (nth i items default)) = sum items f.
Proof.
  induction items as [|x items IH]; [easy|]. cbn [length seq]. rewrite !sum_cons, <- IH, <- seq_shift.
  unfold sum. now rewrite map_map.
Qed.

Lemma expected_sum market (f : list R -> nat -> R) :
  expected market (fun bids => sum (names market) (f bids))
  = sum (names market) (fun i => expected market (fun bids => f bids i)).
Proof. apply (average_of_sum (profiles market)). Qed.

Lemma expected_eq market f g :
  (forall vs p, In (vs, p) (profiles market) -> f vs = g vs) -> expected market f = expected market g.
Proof. apply (average_same (profiles market)). Qed.

Lemma expected_linear market a f b g :
  expected market (fun vs => a * f vs + b * g vs) = a * expected market f + b * expected market g.
Proof. apply (average_linear (profiles market)). Qed.

Lemma expected_scaled market a f : expected market (fun vs => a * f vs) = a * expected market f.
Proof.
  rewrite <- (Rplus_0_r (a * _)), <- (Rmult_0_l (expected market f)), <- expected_linear.
  apply expected_eq. intros. lra.
Qed.

Lemma in_names market i : In i (names market) <-> (i < length market)%nat.
Proof. unfold names. rewrite in_seq. lia. Qed.

(* One buyer, with its values in rising order *)

Definition own (market : list buyer) i := sorted (nth i market []).

Lemma own_rises market i : Forall is_distribution market -> (i < length market)%nat ->
  rise_within (may_have market i) (own market i).
Proof.
  intros valid inside. destruct (each_is_a_distribution market i valid inside) as [signs _].
  rewrite Forall_forall in signs. apply sorted_rises. intros v p row.
  split; [exists p; exact row | exact (proj2 (signs _ row))].
Qed.

Lemma over_eq b : forall P f g, rise_within P b -> (forall v, P v -> f v = g v) -> over b f = over b g.
Proof.
  induction b as [|v p rest IH]; intros P f g rising same; [easy|].
  destruct rising as (here & _ & higher). cbn [over]. rewrite (same v here).
  f_equal. apply (IH _ _ _ higher). intros w [? _]. now apply same.
Qed.

Lemma over_linear b a f c g : over b (fun v => a * f v + c * g v) = a * over b f + c * over b g.
Proof. induction b as [|v p rest IH]; cbn [over]; [|rewrite IH]; lra. Qed.

Lemma total_not_negative b : forall P, rise_within P b -> 0 <= total b.
Proof.
  induction b as [|v p rest IH]; intros P rising; cbn; [lra|].
  destruct rising as (_ & ? & higher). specialize (IH _ higher). lra.
Qed.

(* Paying `pay` for the chance `win`, each value does best by its own bid. None does worse than by
   the outcome (x, y), whose chance x is no higher than any of theirs. *)
Definition is_honest (P : R -> Prop) (win pay : R -> R) x y :=
  (forall v w, P v -> P w -> v * win w - pay w <= v * win v - pay v) /\
  (forall v, P v -> x <= win v <= 1 /\ v * x - y <= v * win v - pay v).

(* For the higher values, the lowest value's outcome takes the place of (x, y). *)
Lemma honest_above (P : R -> Prop) win pay x y v : is_honest P win pay x y -> P v ->
  is_honest (fun w => P w /\ v < w) win pay (win v) (pay v).
Proof.
  intros [no_lie floor] here. split; [intros a b [? _] [? _]; now apply no_lie|].
  intros w [there higher]. pose proof (no_lie v w here there). pose proof (no_lie w v there here).
  destruct (floor w there). repeat split; nra.
Qed.

Lemma allowed_is_honest market K m i : Forall is_distribution market -> (i < length market)%nat ->
  is_allowed market K m ->
  is_honest (may_have market i) (its_chance market m i) (its_payment market m i) 0 0.
Proof.
  intros valid inside (supply & no_lie & no_loss). split.
  - intros v w here there. rewrite <- !utility_is_interim. now apply no_lie.
  - intros v here. specialize (no_loss i v here). rewrite utility_is_interim in no_loss. split; [|lra].
    assert (range : forall vs p, In (vs, p) (profiles market) -> 0 <= gets m (with_bid i v vs) i <= 1).
    { intros vs p profile. destruct (with_bid_is_a_profile market i v vs p profile here) as [q other].
      destruct (supply _ _ other) as [each _]. rewrite Forall_forall in each. now apply each, in_names. }
    split; [rewrite <- (expected_constant market 0 valid) | rewrite <- (expected_constant market 1 valid)];
      (apply expected_monotone; [easy | apply range]).
Qed.

Lemma mean_by_own_value market f i : Forall is_distribution market -> (i < length market)%nat ->
  expected market f = over (own market i) (interim market i f).
Proof. intros. unfold own. rewrite over_sorted. now apply total_expectation. Qed.

(* The Lagrangian bound *)

(* Each rise in the chance to win is a lottery ticket for one price, and no price gains over G. *)
Lemma gain_is_bounded win pay tau G b : 0 <= G -> forall P x y,
  rise_within P b -> is_honest P win pay x y -> x <= 1 ->
  (forall v, P v -> (v - tau) * over b (buys v) <= G) ->
  over b pay - tau * over b win <= total b * (y - tau * x) + (1 - x) * G.
Proof.
  intro some. induction b as [|v p rest IH]; intros P x y rising honest chance most; [cbn; nra|].
  pose proof (total_not_negative _ _ rising) as mass. destruct rising as (here & _ & higher).
  destruct (proj2 honest v here) as [[more at_most_one] no_worse].
  assert (later : over rest pay - tau * over rest win
                  <= total rest * (pay v - tau * win v) + (1 - win v) * G).
  { apply (IH _ _ _ higher (honest_above _ _ _ _ _ _ honest here) at_most_one).
    intros w [there above]. specialize (most w there). cbn [over] in most.
    unfold buys at 1 in most. destruct Rle_dec; lra. }
  assert (first : (v - tau) * (p + total rest) <= G).
  { specialize (most v here). cbn [over] in most.
    rewrite (over_eq rest _ _ (fun _ => 1) higher), <- total_is_over in most.
    - unfold buys in most. destruct Rle_dec; lra.
    - intros w [_ ?]. unfold buys. destruct Rle_dec; lra. }
  cbn [over total] in *. nra.
Qed.

Theorem multiplier_bounds_mechanisms market K tau (G : nat -> R) m :
  Forall is_distribution market -> 0 <= tau -> is_allowed market K m ->
  (forall i, (i < length market)%nat ->
     0 <= G i /\ forall v, may_have market i v -> (v - tau) * demand market i v <= G i) ->
  earned market m <= INR K * tau + sum (names market) G.
Proof.
  intros valid priced allowed most.
  assert (sold : expected market (fun bids => sum (names market) (gets m bids)) <= INR K).
  { rewrite <- (expected_constant market (INR K) valid). apply expected_monotone; [easy|].
    intros vs p profile. now apply (proj1 allowed vs p). }
  enough (earned market m <= sum (names market) G
            + tau * expected market (fun bids => sum (names market) (gets m bids))) by nra.
  unfold earned. rewrite !expected_sum, <- sum_linear. apply sum_le. intros i inside%in_names.
  destruct (most i inside) as [some each]. rewrite !(mean_by_own_value market _ i valid inside).
  assert (bound := gain_is_bounded _ _ tau (G i) (own market i) some _ 0 0
    (own_rises market i valid inside) (allowed_is_honest market K m i valid inside allowed)).
  unfold its_chance, its_payment in bound. lapply bound; [clear bound; intro bound | lra].
  lapply bound; [lra|]. intros v here. unfold own. rewrite over_sorted. now apply each.
Qed.
