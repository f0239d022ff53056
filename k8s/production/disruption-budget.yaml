apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: renderfarm-coordinator
  labels: {app.kubernetes.io/name: renderfarm}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
