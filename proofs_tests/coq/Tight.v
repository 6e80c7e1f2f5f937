(* Proves `Optimal.tightness`. Nobody pays more than the values that are served, and those add up to
   at most min(K, a binomial count). The lemmas bound the mean of that. *)

From Coq Require Import Arith ZArith Reals List Lra Lia.
Require Import Statement Base Lemmas Plain Expectation Bridge Mechanisms Optimal Myerson.
Require Constant.
Import ListNotations.
Open Scope R_scope.
Local Notation length := Datatypes.length.

Definition coins (n : nat) (h : R) : list buyer := repeat [(1, h); (0, 1 - h)] n.

Lemma coins_are_valid n h : 0 <= h <= 1 -> Forall is_distribution (coins n h).
Proof.
  intro chance. apply Forall_forall. intros b ->%repeat_spec. split; [|cbn; lra].
  constructor; [lra|]. constructor; [lra | constructor].
Qed.

Lemma a_coin n h i : (i < n)%nat -> nth i (coins n h) [] = [(1, h); (0, 1 - h)].
Proof. intro. apply (repeat_spec n), nth_In. unfold coins. now rewrite repeat_length. Qed.

Lemma everyone_can_be_asked n h : 0 <= h -> forall k, (k <= n)%nat -> exists point,
  fits (market_of (coins n h) k) point = true /\ sales point = INR k * h /\ objective point = INR k * h.
Proof.
  intro some. induction k as [|k IH]; intro inside; [exists Point_nil; cbn; repeat split; lra|].
  destruct IH as (point & fit & sold & paid); [lia|]. exists (Point_cons (Lottery_cons 1 1 h Lottery_nil) point).
  rewrite S_INR. cbn -[sorted INR coins]. split; [|lra].
  rewrite fit, a_coin, accepts_is_over, over_sorted, !le'is; try easy; try lra.
  cbn. unfold buys. repeat destruct Rle_dec; lra.
Qed.

Definition wanting (values : list R) i := exceeds 0 (nth i values 0).

Lemma values_are_wants n h vs p i : In (vs, p) (profiles (coins n h)) -> In i (names (coins n h)) ->
  nth i vs 0 = wanting vs i.
Proof.
  intros profile inside%in_names. destruct (profile_reads _ vs p i profile inside) as [q row].
  unfold coins in inside. rewrite repeat_length in inside. rewrite a_coin in row by easy.
  unfold wanting, exceeds. destruct row as [[= <- _] | [[= <- _] | []]]; destruct Rlt_dec; lra.
Qed.

Lemma no_more_than_the_values market m : Forall is_distribution market -> voluntary market m ->
  earned market m <= expected market (fun bids => sum (names market) (fun i => nth i bids 0 * gets m bids i)).
Proof.
  intros valid no_loss. unfold earned. rewrite !expected_sum. apply sum_le. intros i inside%in_names.
  rewrite !(total_expectation market _ i valid inside). apply average_monotone. intros v p row.
  destruct (each_is_a_distribution market i valid inside) as [signs _]. rewrite Forall_forall in signs.
  split; [apply (signs _ row)|]. specialize (no_loss i v (ex_intro _ p row)). rewrite utility_is_interim in no_loss.
  replace (interim market i (fun bids => nth i bids 0 * gets m bids i) v) with (v * its_chance market m i v);
    [unfold its_payment in no_loss; lra|].
  unfold its_chance, interim. rewrite <- expected_scaled. apply expected_eq. intros vs q profile.
  now rewrite (with_bid_reads market i i v vs q), Nat.eqb_refl.
Qed.

Lemma sum_of_a_part (f : nat -> R) : (forall i, 0 <= f i) ->
  forall part whole, NoDup part -> incl part whole -> sum part f <= sum whole f.
Proof.
  intro signs. induction part as [|i part IH]; intros whole distinct within.
  - change (sum [] f) with 0. rewrite <- (sum_of_zeros whole). now apply sum_le.
  - apply NoDup_cons_iff in distinct as [new distinct].
    destruct (in_split i whole) as (before & after & ->); [apply within; now left|].
    specialize (IH (before ++ after) distinct). rewrite sum_append in *. rewrite !sum_cons.
    lapply IH; [lra|]. intros j listed. specialize (within j (or_intror listed)).
    rewrite in_app_iff in *. destruct within as [| [-> |]]; tauto.
Qed.

Lemma takings_at_most vs offers : (forall i, In i (map fst offers) -> nth i vs 0 = wanting vs i) ->
  forall K, takings offers K vs <= INR K /\ takings offers K vs <= sum (map fst offers) (wanting vs).
Proof.
  assert (range : forall i, 0 <= wanting vs i <= 1) by (intro; unfold wanting, exceeds; destruct Rlt_dec; lra).
  induction offers as [|[i price] later IH]; intros wants K; [split; [apply pos_INR | apply Rle_refl]|].
  assert (others := IH (fun j listed => wants j (or_intror listed))). specialize (wants i (or_introl eq_refl)).
  cbn [map fst]. rewrite sum_cons. pose proof (range i). destruct K as [|k]; cbn [takings].
  - assert (0 <= sum (map fst later) (wanting vs)); [|cbn [INR]; lra].
    rewrite <- (sum_of_zeros (map fst later)). apply sum_le. intros. apply range.
  - pose proof (others k). pose proof (others (S k)). rewrite S_INR in *. destruct Rle_dec; lra.
Qed.

Lemma winners_are_binomial h n : forall K,
  winners (repeat h n) K = binomial_sales (Z.of_nat n) h (Z.of_nat K).
Proof.
  induction n as [|n IH]; intro K.
  { rewrite (eq'yes _ _ (binomial_sales'unfold _ _ _)), Constant.at_most_zero by easy. reflexivity. }
  pose proof (the_first_buyer_apart (Z.of_nat n) h (Z.of_nat K)) as step.
  lapply (apply' _ _ step); [clear step | repeat apply and'is; apply le'is, IZR_le; lia].
  replace (Z.of_nat n + 1)%Z with (Z.of_nat (S n)) by lia. intros step%eq'yes. rewrite step.
  destruct K as [|k]; [now rewrite Constant.at_most_zero|].
  rewrite Constant.above_zero, Constant.one_less, <- !IH. reflexivity.
Qed.

Theorem tightness_holds : tightness.
Proof.
  intros K n [some enough] h market most. change market with (coins n h).
  pose proof (le_INR _ _ some) as K_1. pose proof (le_INR _ _ enough) as K_n. cbn [INR] in K_1.
  assert (mean : INR n * h = INR K) by (unfold h; field; lra). assert (chance : 0 <= h <= 1) by nra.
  pose proof (coins_are_valid n h chance) as valid.
  assert (capped : forall f, (forall vs p, In (vs, p) (profiles (coins n h)) ->
    f vs <= INR K /\ f vs <= sum (names (coins n h)) (wanting vs)) -> expected (coins n h) f <= most).
  { intros f below. apply Rle_trans with (winners (repeat h n) K).
    - replace (repeat h n) with (map (fun b => average b (exceeds 0)) (coins n h)).
      + rewrite <- (expected_winners (fun _ => exceeds 0) _ valid) by (intros; unfold exceeds; destruct Rlt_dec; auto).
        apply expected_monotone; [easy|]. intros vs p [? ?]%below. now apply Rmin_glb.
      + generalize h. clear. intro h. induction n as [|n IH]; [easy|]. cbn [coins repeat map]. f_equal; [|apply IH].
        cbn. unfold exceeds. repeat destruct Rlt_dec; lra.
    - rewrite winners_are_binomial.
      pose proof (a_binomial_sells_little_more (Z.of_nat n) h (Z.of_nat K)) as near.
      rewrite <- Constant.closed_form, Nat2Z.id, <- !INR_IZR_INZ in near. apply le'yes, (apply' _ _ near).
      repeat apply and'is; (apply le'is || apply eq'is); lra. }
  split; [easy|]. split; [|split].
  - destruct (everyone_can_be_asked n h (proj1 chance) n (le_n n)) as (point & fit & sold & paid).
    exists point. split; [|lra]. unfold is_feasible. rewrite fit. apply le'is. rewrite <- INR_IZR_INZ. lra.
  - intros m supply no_loss. apply (Rle_trans _ _ _ (no_more_than_the_values _ m valid no_loss)), capped.
    intros vs p profile. destruct (supply vs p profile) as [each all]. rewrite Forall_forall in each.
    split; [apply Rle_trans with (2 := all)|]; apply sum_le; intros i inside; specialize (each i inside);
      rewrite (values_are_wants n h vs p i profile inside); unfold wanting, exceeds; destruct Rlt_dec; lra.
  - intros offers distinct within. apply capped. intros vs p profile.
    destruct (takings_at_most vs offers (fun i asked => values_are_wants n h vs p i profile (within i asked)) K) as [few cheap].
    split; [easy|]. apply (Rle_trans _ _ _ cheap), sum_of_a_part; [|easy | easy].
    intro. unfold wanting, exceeds. destruct Rlt_dec; lra.
Qed.
