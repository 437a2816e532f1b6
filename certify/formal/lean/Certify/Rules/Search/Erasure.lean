import Certify.Rules.Search.Invariant
import Certify.Rules.Search.Peeling
import Certify.Rules.Search.ShortSums

/-!
Erasure closes a node without a search. Call the covered columns erased. A logical that the node holds has fewer than
`room` columns besides those and T. Make signatures that are 0 on the erased columns: then those few columns add up to
the same as T. With little room, look for such a sum. With more, erase all columns that have some bit of that target.
The logical needs one of them, so this spends one unit of room.
-/
namespace Certify.Search

def addLightRows (t : @& Tables) (signatures : Signatures) (rows : @& Array Nat) : Signatures :=
  (rows.zip lightBits).foldl (fun signatures (row, bit) => signatures.addRow (t.row row) bit) signatures

/-- Going back through the peeling, each pivot clears its column and spoils none that is cleared. -/
def addPivots (t : @& Tables) (signatures : Signatures) (steps : @& Array Nat) : Signatures :=
  steps.foldr (init := signatures) fun (step : Nat) signatures =>
    let bits := signatures.of (step >>> 32)
    if bits == 0 then signatures else signatures.addRow (t.row step.toUInt32.toNat) bits

def eliminateAll (signatures : Signatures) (stuck : @& Array Nat) : Signatures :=
  stuck.foldl (init := signatures) fun signatures column =>
    let doomed := signatures.of column
    if doomed == 0 then signatures else signatures.eliminate doomed (bitToSpend doomed)

/-- The random bits cost time, and serve only to tell sums apart and to be spent on stuck columns. -/
def makeSignatures (t : @& Tables) (light : @& Array Nat) (peeling : @& Peeling) (seeksSum : Bool) : Signatures :=
  let start := if seeksSum || !peeling.stuck.isEmpty then t.random else .zeros t.random.size
  eliminateAll (addPivots t (addLightRows t start light) peeling.steps) peeling.stuck

/-- The most terms of a sum that is sought. -/
def mostSought : Nat := 3

/-- The most signatures that eliminating the stuck columns may change. -/
def eliminationSteps : Nat := 10000

/-- `loads` counts the first `loaded` of the erased columns. -/
def erase (t : @& Tables) (node : @& Node) (erased : Array Nat) (loads : Loads) (loaded : Nat) : (room : Nat) → Bool
  | 0 => true
  | slack + 1 =>
    let loads := erased.foldl (fun loads column => loads.add (t.through column) 4) loads loaded
    let peeling := peel t (20 + erased.size * 2 / 5) #[] ⟨loads, erased, .emptyWithCapacity erased.size⟩ erased.size
    if eliminationSteps < peeling.stuck.size * t.random.size then false else
    let signatures := makeSignatures t (lightRows node.odd loads) peeling (slack ≤ mostSought)
    if !erased.all (signatures.of · == 0) then false else
    let target := signatures.sum node.taken
    let bits := lightestFirst signatures node.columns
    if slack ≤ mostSought then
      !mayBeSum (bits.toList.map (.of signatures node.columns)) (Sieve.empty.fill signatures) target slack
    else match bits.find? (target &&& · != 0) with
      | none => false
      | some bit =>
        let loaded := erased.size
        erase t node (collect (shares signatures node.columns bit) id erased signatures.size) loads loaded slack

def closesByErasure (t : @& Tables) (node : @& Node) : Bool :=
  let erased := collect (fun column => isCovered (node.columns.get! column)) id (.emptyWithCapacity 512) t.random.size
  erase t node erased node.rows 0 node.room

variable {s : Setting} {t : Tables} {v : Nat → Bool} {node : Node}

theorem balance_makeSignatures (valid : t.Valid s) (logical : s.problem.IsLogical v) (light : Array Nat)
    (peeling : Peeling) (seeksSum : Bool) : (makeSignatures t light peeling seeksSum).Balance s.problem.width v := by
  let Balanced (signatures : Signatures) := signatures.Balance s.problem.width v
  have add {signatures} (balance : Balanced signatures) (row bits : Nat) :
      Balanced (signatures.addRow (t.row row) bits) :=
    balance.addRow logical.fits (valid.even v logical row) bits
  have random := valid.random v logical
  simp only [makeSignatures, eliminateAll, addPivots, addLightRows, ← Array.foldl_toList, ← Array.foldr_toList]
  refine List.foldlRecOn (motive := Balanced) _ _ ?_ fun _ balance _ _ =>
    iteInduction (fun _ => balance) fun _ => balance.eliminate _ _
  refine List.foldrRecOn (motive := Balanced) _ _ ?_ fun _ balance _ _ =>
    iteInduction (fun _ => balance) fun _ => add balance _ _
  refine List.foldlRecOn (motive := Balanced) _ _ ?_ fun _ balance _ _ => add balance _ _
  exact iteInduction (fun _ => random) fun _ => Signatures.balance_zeros random.size

/-- The columns that are still to be taken, and whose signatures are not 0, add up to the same as T. -/
theorem Holds.exists_terms (holds : Holds s t v node) (cheapest : s.Cheapest v) {signatures : Signatures}
    (balance : signatures.Balance s.problem.width v) :
    ∃ terms : List Nat, terms.Nodup ∧ (∀ column ∈ terms, rest v node.taken column ∧ signatures.of column ≠ 0) ∧
      signatures.AddUp terms (signatures.sum node.taken) := by
  obtain ⟨_, packs, -⟩ := holds
  let wanted := support s.problem.width (rest v node.taken)
  refine ⟨wanted.filter (signatures.of · != 0), (nodup_support _ _).filter _,
    by simp +contextual [wanted], fun bit => ?_⟩
  have parts : (support s.problem.width v).Perm (node.taken ++ wanted) := by
    refine (List.perm_ext_iff_of_nodup (nodup_support _ _)
      (List.nodup_append.2 ⟨packs.distinct, nodup_support _ _, ?_⟩)).2 fun column => ?_
    · grind [mem_support, rest]
    · have := packs.inside column
      have := cheapest.logical.fits column
      grind [mem_support, rest]
  have zero := balance.zero bit
  rw [meets_perm parts, meets_append, Signatures.addUp_sum, Nat.zero_testBit, bne_eq_false_iff_eq] at zero
  rw [zero]
  induction wanted with
  | nil => rfl
  | cons first others ih => by_cases silent : signatures.of first = 0 <;> simp [silent, ih]

theorem Holds.not_erase (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) (room : Nat)
    (erased : Array Nat) (loads : Loads) (loaded : Nat)
    (few : ∀ missed : List Nat, missed.Nodup → (∀ column ∈ missed, rest v node.taken column ∧ column ∉ erased) →
      missed.length < room) : erase t node erased loads loaded room = false := by
  induction room generalizing erased loads loaded with
  | zero => exact nomatch few [] .nil nofun
  | succ slack ih =>
    unfold erase
    extract_lets loads peeling signatures target bits loaded
    refine ite_eq_left_iff.2 fun _ => ite_eq_left_iff.2 fun silent => ?_
    simp only [Bool.not_eq_true', Bool.not_eq_false, Array.all_eq_true_iff_forall_mem, beq_iff_eq] at silent
    obtain ⟨terms, distinct, wanted, sum⟩ :=
      holds.exists_terms cheapest (signatures := signatures) (balance_makeSignatures valid cheapest.logical _ _ _)
    have missed (column) (member : column ∈ terms) : rest v node.taken column ∧ column ∉ erased :=
      (wanted column member).imp_right (mt (silent column))
    have free (column) (member : column ∈ terms) := holds.choose_spec.1.free column (wanted column member).1
    split
    · rw [mayBeSum_of_addUp _ _ (Nat.le_of_lt_succ (few terms distinct missed)) free sum]
      rfl
    split
    · rfl
    next bit found =>
    obtain ⟨column, member, has⟩ := sum.exists_term (bne_iff_ne.1 (Array.find?_some found :))
    refine ih _ _ _ fun others distinct outside => Nat.lt_of_succ_lt_succ <| few (column :: others) ?_ ?_
    · exact List.nodup_cons.2
        ⟨fun again => (outside column again).2 (mem_collect_shares id _ has (free column member)), distinct⟩
    · exact List.forall_mem_cons.2 ⟨missed column member, fun other member =>
        (outside other member).imp_right (mt fun old => mem_collect.2 (.inl old))⟩

theorem Holds.not_closesByErasure (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) :
    closesByErasure t node = false :=
  holds.not_erase valid cheapest _ _ _ _ fun missed distinct outside =>
    holds.leaves cheapest missed distinct fun column member =>
      have ⟨wanted, kept⟩ := outside column member
      have inside := Nat.lt_of_lt_of_le (fits_of_rest cheapest wanted) (valid.random v cheapest.logical).size
      ⟨wanted, by simpa using fun covered => kept (mem_collect.2 (.inr ⟨column, inside, covered, rfl⟩))⟩

end Certify.Search
