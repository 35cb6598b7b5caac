"""The paper's drawn examples: exposure against segregation, and the proof of hardness."""

from gamine.replication.calls import Call
from gamine.replication.study import FromPreset, Output, Study

OBJECTIVES = FromPreset("objectives", Call("measures.illustrations:objectives"), needs_data=False)
GADGET = FromPreset("gadget", Call("measures.illustrations:gadget"), needs_data=False)
GADGET_WALKS = FromPreset(
    "gadget_walks", Call("measures.illustrations:gadget_walks"), needs_data=False
)

STUDY = Study(
    [
        Output(
            "fig01_objectives",
            "Equal segregation, unequal exposure",
            Call("drawing.diagrams:objectives"),
            [OBJECTIVES],
            caption="The two graphs have the same nodes, and differ only in their edges.",
            paper="Two rewirings with the same, least segregation can differ widely in exposure.",
        ),
        Output(
            "fig10_hardness_gadget",
            "The hardness proof: from vertex cover to rewiring",
            Call("drawing.diagrams:hardness_gadget"),
            [GADGET],
            caption="In the cubic graph, every node has three neighbours. Each node i gets a "
            "harmful companion bi that links to those neighbours, and the nodes g1 to "
            "g4 are added.",
            paper="This construction proves that finding the best rewirings is NP-hard.",
        ),
        Output(
            "fig11_gadget_walks",
            "Walks in the hardness proof, and the share of them on a harmful node",
            Call("drawing.diagrams:gadget_walks"),
            [GADGET_WALKS],
            caption="Each level is one more step in the graph of Figure 10. The fraction at its "
            "right counts the walks that are then on a harmful node, out of all. Walks "
            "are not drawn past a safe node.",
            paper="Every second step can reach a harmful node, with a share that falls by a factor "
            "of 3.",
        ),
    ]
)
