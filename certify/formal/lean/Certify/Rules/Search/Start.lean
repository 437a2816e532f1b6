import Certify.Job
import Certify.Rules.Search.Replay

/-! The node of a root, and the jobs that close it. -/
namespace Certify.Search

/-- Every column is free but those that are ruled out. The last mark is that of the column which pads rows. -/
def firstMarks (width : Nat) (ruledOut : List Nat) : ByteArray :=
  ruledOut.foldl banColumn (banColumn ⟨.replicate (width + 1) 2⟩ width)

theorem firstMarks_spec {s : Setting} {v : Nat → Bool} (cheapest : s.Cheapest v) {ruledOut : List Nat}
    (refuted : ∀ column ∈ ruledOut, s.Refuted [column]) (column : Nat) :
    (v column → isFree ((firstMarks s.problem.width ruledOut).get! column)) ∧
      ¬isTaken ((firstMarks s.problem.width ruledOut).get! column) := by
  have narrows : Narrows v ⟨.replicate (s.problem.width + 1) 2⟩ (firstMarks s.problem.width ruledOut) :=
    List.foldlRecOn _ _ ((Narrows.refl _).ban fun holds => Nat.lt_irrefl _ (cheapest.logical.fits _ holds))
      fun _ narrows column member => narrows.ban (by simpa using refuted column member v cheapest)
  refine ⟨fun holds => ?_, mt (narrows column).2 ?_⟩
  · rw [(narrows column).1 holds]
    simp [ByteArray.get!, Nat.lt_succ_of_lt (cheapest.logical.fits _ holds), isFree]
  · by_cases inside : column < s.problem.width + 1 <;> simp [ByteArray.get!, inside] <;> decide

def rootNode (width : Nat) (t : Tables) (ruledOut : List Nat) (room : Nat) : (root : List Nat) → Node
  | [] => { Node.blank t with columns := firstMarks width ruledOut, rows := ⟨.replicate t.rows.size 0⟩, room }
  | column :: others =>
    let node := rootNode width t ruledOut room others
    ((node.take t column (.blank t)).cap t column).listOddRows t node column

variable {s : Setting} {t : Tables} {v : Nat → Bool} {ruledOut root : List Nat}

theorem packs_rootNode (valid : t.Valid s) (cheapest : s.Cheapest v) (refuted : ∀ column ∈ ruledOut, s.Refuted [column])
    (distinct : root.Nodup) (inside : ∀ column ∈ root, v column) (room : Nat) :
    Packs t v (rootNode s.problem.width t ruledOut room root) [] ∧
      (rootNode s.problem.width t ruledOut room root).taken = root ∧
      (rootNode s.problem.width t ruledOut room root).room = room := by
  induction root with
  | nil =>
    have even (row : Nat) : (ByteArray.mk (.replicate t.rows.size 0)).get! row = 0 := by
      by_cases inside : row < t.rows.size <;> simp [ByteArray.get!, inside] <;> rfl
    have whole : rest v [] = v := funext fun _ => Bool.and_true _
    refine ⟨?_, rfl, rfl⟩
    simp only [rootNode, Node.blank]
    exact {
      distinct := .nil, inside := nofun, once := .nil, needs := nofun, covers := nofun, apart := nofun
      free := fun column wanted => (firstMarks_spec cheapest refuted column).1 (whole ▸ wanted)
      marked := fun column taken => absurd taken (firstMarks_spec cheapest refuted column).2
      size := Array.size_replicate
      parity := fun row => by rw [even, whole, valid.even v cheapest.logical]; rfl
      listed := fun row => by rw [even]; nofun }
  | cons column others ih =>
    rw [List.nodup_cons] at distinct
    rw [List.forall_mem_cons] at inside
    obtain ⟨packs, taken, room⟩ := ih distinct.2 inside.2
    have capped := (packs.take valid cheapest (column := column) (by simp [rest, taken, inside.1, distinct.1])
      (.blank t)).applyCaps valid cheapest (valid.obeyed column)
    exact ⟨{ capped with }, congrArg _ taken, room⟩

/-- A root that gets only one job is built by that job, so that few nodes are in memory at once. -/
def rootJobs (s : Setting) (t : Tables) (ruledOut : Unit → List Nat) (root : List Nat) (parts : Nat) : List Job :=
  let flaw := if s.listed.isEmpty then "too light" else "not listed"
  let fault := s!"Search: root {t.root} leads to a logical that is {flaw}"
  let node (_ : Unit) := rootNode s.problem.width t (ruledOut ()) (s.limit + 1 - root.length) root
  if parts ≤ 1 then [⟨fault, fun _ => closes t (node ())⟩]
  else (cut t parts [node ()] parts).map fun node => ⟨fault, fun _ => closes t node⟩

theorem refuted_of_rootJobs {ruledOut : Unit → List Nat} {parts : Nat} (valid : t.Valid s)
    (refuted : ∀ column ∈ ruledOut (), s.Refuted [column]) (distinct : root.Nodup)
    (pass : Pass (rootJobs s t ruledOut root parts)) : s.Refuted root := by
  intro v cheapest inside
  obtain ⟨packs, taken, room⟩ := packs_rootNode valid cheapest refuted distinct inside (s.limit + 1 - root.length)
  have holds : Holds s t v _ := ⟨[], packs, by rw [taken, room]; omega⟩
  simp only [rootJobs] at pass
  split at pass
  · exact holds.not_closes valid cheapest (pass_cons.1 pass).1
  · obtain ⟨part, member, holds⟩ := exists_holds_cut valid cheapest ⟨_, List.mem_singleton_self _, holds⟩ parts parts
    exact holds.not_closes valid cheapest (pass_map.1 pass part member)

end Certify.Search
