apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: renderfarm-node
spec:
  minReplicas: 2
  maxReplicas: 100
