# Nodes are busy whenever any task waits, so their CPU says whether there is a queue, though not how long it is.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: renderfarm-node
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: renderfarm-node}
  minReplicas: 1
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 120}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: renderfarm-node
spec:
  maxUnavailable: 25%
  # No node is ready while its coordinator is away, and that must not hold up a machine's maintenance.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: node}
